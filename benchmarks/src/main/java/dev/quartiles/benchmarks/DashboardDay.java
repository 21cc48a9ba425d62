package dev.quartiles.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quartiles.benchmarks.report.FindingPrinter;
import dev.quartiles.benchmarks.report.Spread;
import dev.quartiles.benchmarks.traffic.DayOfResults;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Has {@code ./quartiles dashboard} read a day of results in a small heap, and times its replies.
 */
final class DashboardDay {
  private static final String HEAP = "-Xmx512m";
  private static final int KEYS = 2000;
  private static final int REQUESTS = 21;
  private static final long POLL_MILLIS = 200;
  private static final Pattern ADDRESS = Pattern.compile("http://\\S+");
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http = HttpClient.newHttpClient();
  private final URI address;

  private DashboardDay(URI address) {
    this.address = address;
  }

  static void run(Tuning tuning, Lab lab, FindingPrinter report) throws Exception {
    DayOfResults day = new DayOfResults((int) Math.max(2, KEYS * tuning.scale));
    String topic = lab.stored().topic("results", day.count(), day::record);
    ProcessBuilder launcher =
        new ProcessBuilder(
            System.getProperty("quartiles.launcher"), "dashboard", "--input", topic, "--port", "0");
    launcher.environment().put("JAVA_OPTS", HEAP + " " + String.join(" ", tuning.jvmOptions));
    Process process = launcher.start();
    try (BufferedReader messages = process.errorReader(UTF_8)) {
      Map<String, Double> figures = new DashboardDay(addressIn(messages)).measure();
      report.addCase(Workload.DASHBOARD.label(), "a day", day.count(), figures);
    } finally {
      process.destroy();
      process.waitFor();
    }
  }

  private static URI addressIn(BufferedReader messages) throws IOException {
    String last = "";
    for (String line = messages.readLine(); line != null; line = messages.readLine()) {
      Matcher address = ADDRESS.matcher(line);
      if (address.find()) {
        return URI.create(address.group());
      }
      last = line;
    }
    throw new BenchmarkException("quartiles dashboard failed: " + last);
  }

  private Map<String, Double> measure() throws IOException, InterruptedException {
    Map<String, Double> figures = new LinkedHashMap<>();
    long start = System.nanoTime();
    while (!get("health").startsWith("live")) {
      Thread.sleep(POLL_MILLIS);
    }
    figures.put("seconds_to_read", (double) (System.nanoTime() - start) / 1e9);

    JsonNode reply = JSON.readTree(get("api/results?sort=change"));
    String first = reply.at("/by_key/0/key/service").asText();
    if (!first.equals(DayOfResults.SLOWED_KEY)) {
      throw new BenchmarkException(
          "The dashboard puts %s first, not the slowed key.".formatted(first));
    }
    figures.put("windows_kept", reply.path("windows_kept").asDouble());
    figures.put("dropped_results", reply.at("/caps/bytes/dropped_results").asDouble());
    String wholeDay = "&last=" + Duration.ofMinutes(DayOfResults.MINUTES).toMillis();
    // The dashboard remembers a reply until a result comes, but not for another search.
    IntFunction<String> anew = i -> "&search=" + "+".repeat(i + 1);
    figures.put("by_name_ms", medianMillis(i -> "api/results?sort=name" + anew.apply(i)));
    figures.put("by_change_ms", medianMillis(i -> "page.json?sort=change" + anew.apply(i)));
    figures.put(
        "day_by_peak_ms", medianMillis(i -> "page.json?sort=peak" + wholeDay + anew.apply(i)));
    figures.put("repeated_ms", medianMillis(i -> "page.json?sort=change"));
    figures.put("metrics_ms", medianMillis(i -> "metrics"));
    return figures;
  }

  private double medianMillis(IntFunction<String> route) throws IOException, InterruptedException {
    double[] millis = new double[REQUESTS];
    for (int i = 0; i < millis.length; i++) {
      long start = System.nanoTime();
      get(route.apply(i));
      millis[i] = (double) (System.nanoTime() - start) / 1e6;
    }
    return Spread.of(millis).median();
  }

  private String get(String route) throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(address.resolve(route)).build();
    return http.send(request, HttpResponse.BodyHandlers.ofString()).body();
  }
}
