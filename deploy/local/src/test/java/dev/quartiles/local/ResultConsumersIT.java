package dev.quartiles.local;

import static dev.quartiles.testkit.Await.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quartiles.connectors.kafka.ClientConfig;
import dev.quartiles.connectors.kafka.KafkaAddress;
import dev.quartiles.connectors.kafka.Topics;
import dev.quartiles.testkit.Loopback;
import dev.quartiles.testkit.Programs;
import dev.quartiles.testkit.TestBroker;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One live job, read by all that the docs and deploy/monitoring say can read it. */
class ResultConsumersIT {
  private static final Path MONITORING = Launch.ROOT.resolve("deploy/monitoring");
  private static final String HOSTILE = "<b>\"} 1\r\n\\ é\0";

  @TempDir static Path folder;
  private static TestBroker broker;
  private static Launch job;
  private static Launch dashboard;
  private static URI page;
  private static int reporterPort;

  @BeforeAll
  static void runJobAndDashboard() throws Exception {
    broker = new TestBroker(folder.resolve("broker"), 1);
    produceOneWindow();
    reporterPort = Programs.freePort();
    String options =
        """
        run --input kafka://%1$s/in --output kafka://%1$s/results --key method --time t --window 10s
        --percentiles 99.9 --whiskers --checkpoint-interval 1s --parallelism 1 --idle-timeout off
        -D metrics.reporter.prom.factory.class=org.apache.flink.metrics.prometheus.PrometheusReporterFactory
        -D metrics.reporter.prom.port=%2$s
        """
            .formatted(broker.servers(), reporterPort);
    Map<String, String> scratch = Map.of("JAVA_OPTS", "-Djava.io.tmpdir=" + folder);
    job = new Launch(folder, scratch, Launch.LAUNCHER, List.of(options.split("\\s+")));
    String results = "kafka://" + broker.servers() + "/results";
    Topics.ensureOutput(KafkaAddress.parse(results), ClientConfig.none());
    dashboard =
        new Launch(folder, scratch, Launch.LAUNCHER, "dashboard", "--input", results, "--port", 0);
    page = URI.create(dashboard.awaitMessage("(http://\\S+)", 1));
    eventually(() -> assertThat(Loopback.get(page, "metrics")).contains("live_series 2\n"));
  }

  private static void produceOneWindow() {
    long start = (System.currentTimeMillis() / 10_000 - 3) * 10_000;
    var bytes = new ByteArraySerializer();
    Map<String, Object> settings = Map.of("bootstrap.servers", broker.servers());
    try (var producer = new KafkaProducer<>(settings, bytes, bytes)) {
      Stream.concat(
              Stream.of(0, 2, 3, 5, 6, 8, 9).map(value -> sample("GET", start, value)),
              Stream.of(
                  sample(HOSTILE, start, 1),
                  sample("GET", start, "slow"),
                  new byte[] {-1},
                  sample("GET", start + 20_000, 1)))
          .forEach(message -> producer.send(new ProducerRecord<>("in", message)));
    }
  }

  private static byte[] sample(String key, long time, Object value) {
    return new ObjectMapper()
        .valueToTree(Map.of("method", key, "t", time, "value", value))
        .toString()
        .getBytes(UTF_8);
  }

  @AfterAll
  static void stopAll() {
    try (TestBroker last = broker) {
      Stream.of(dashboard, job).filter(Objects::nonNull).forEach(Launch::close);
    }
  }

  @Test
  void promtoolAcceptsTheMetricsAndTheRules() throws Exception {
    Path promtool = Programs.require("promtool");
    Files.writeString(folder.resolve("metrics"), Loopback.get(page, "metrics"));

    finish("sh", "-c", "\"$0\" check metrics < metrics", promtool);
    finish(promtool, "check", "config", MONITORING.resolve("prometheus.yml"));
    finish(promtool, "test", "rules", MONITORING.resolve("alerts.test.yml"));
  }

  @Test
  void prometheusScrapesBothAndAnswersEveryQuery() throws Exception {
    Path program = Programs.require("prometheus");
    String listen = "127.0.0.1:" + Programs.freePort();
    URI server = URI.create("http://" + listen + "/");
    try (Launch prometheus =
        new Launch(
            folder,
            Map.of(),
            program,
            "--config.file=" + localConfiguration(),
            "--web.listen-address=" + listen)) {
      eventually(
          () -> assertThat(query(server, "quartiles_value{quantile='0.75'} == 7")).hasSize(1));
      assertThat(query(server, "quartiles_window_values").findValuesAsText("key_method"))
          .containsExactlyInAnyOrder("GET", HOSTILE);
      String rejected = "flink_taskmanager_job_task_operator_quartiles_reason_recordsRejected == 1";
      eventually(
          () ->
              assertThat(query(server, rejected).findValuesAsText("reason"))
                  .containsExactlyInAnyOrder("bad_value", "malformed"));

      String jobName = query(server, rejected).findValue("job_name").textValue();
      for (String expression : shippedQueries()) {
        String filled =
            expression
                .replace("$field", "value")
                .replace("$method", "hf7")
                .replace("$size", "(single)?")
                .replace("$level", "(nothing: whole keys)?")
                .replace("$__range", "1h")
                .replace("$quantile", "0.999")
                .replace("$job_name", jobName)
                .replace("$__rate_interval", "1m");
        eventually(() -> assertThat(query(server, filled)).as(filled).isNotEmpty());
      }
    }
  }

  /** The shipped file, with a short interval and with this test's servers as its only targets. */
  private static Path localConfiguration() throws IOException {
    String shipped = Files.readString(MONITORING.resolve("prometheus.yml"));
    String local =
        shipped
            .replace("\"dashboard:8080\"", "'" + page.getAuthority() + "'")
            .replace(
                "\"jobmanager:9249\", \"taskmanager:9249\"", "'127.0.0.1:" + reporterPort + "'")
            .replaceAll("scrape_interval: \\w+", "scrape_interval: 1s");
    assertThat(local.lines().filter(line -> line.contains("targets:")))
        .hasSize(2)
        .allMatch(line -> line.matches(".*targets: \\['127\\.0\\.0\\.1:\\d+']"));
    Files.copy(MONITORING.resolve("alerts.yml"), folder.resolve("alerts.yml"));
    return Files.writeString(folder.resolve("prometheus.yml"), local);
  }

  /** Grafana's panels and variables, and each metric that an alert names. */
  private static List<String> shippedQueries() throws IOException {
    JsonNode grafana =
        Call.json(Files.readString(MONITORING.resolve("grafana/dashboards/quartiles.json")));
    List<String> panels = grafana.findValuesAsText("expr");
    // A variable's query becomes one for the series that have its label.
    List<String> variables =
        grafana.get("templating").findValuesAsText("query").stream()
            .filter(query -> query.matches("(label_values|query_result).*"))
            .map(query -> query.replaceFirst("^query_result", ""))
            .map(
                query ->
                    query.replaceFirst(
                        "label_values\\((.*), (\\w+)\\)", "$1 unless on ($2) vector(1)"))
            .toList();
    List<String> alerts =
        Pattern.compile("(flink|quartiles)_\\w+")
            .matcher(Files.readString(MONITORING.resolve("alerts.yml")))
            .results()
            .map(match -> match.group())
            .toList();
    assertThat(List.of(panels, variables, alerts)).noneMatch(List::isEmpty);
    return Stream.of(panels, variables, alerts).flatMap(List::stream).toList();
  }

  private static JsonNode query(URI server, String expression) throws Exception {
    String route = "api/v1/query?query=" + URLEncoder.encode(expression, UTF_8);
    return Loopback.getJson(server, route).at("/data/result");
  }

  @Test
  void theKcatExampleReadsRecordsThatMatchTheSchemas() throws Exception {
    Programs.require("kcat");
    List<String> results = finish("sh", "-c", example("sh")).lines().toList();
    assertThat(results).hasSize(2);
    assertThat(new RecordSchema("result").faults(results)).isEmpty();

    String rejectsToo = example("sh").replace("-t results", "-t results.rejects");
    eventually(
        () ->
            assertThat(finish("sh", "-c", rejectsToo)).hasLineCount(2).contains("payload_base64"));
    assertThat(new RecordSchema("reject").faults(finish("sh", "-c", rejectsToo).lines().toList()))
        .isEmpty();
  }

  @Test
  void theJavaExampleRuns() throws Exception {
    // Launch watches standard error.
    Files.writeString(
        folder.resolve("Medians.java"), example("java").replace("System.out", "System.err"));
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Map<String, String> classPath = Map.of("CLASSPATH", System.getProperty("java.class.path"));
    try (Launch medians = new Launch(folder, classPath, java, "Medians.java")) {
      assertThat(medians.awaitMessage("\"GET\"} median (\\S+)\n", 1)).isEqualTo("5");
    }
  }

  private static String example(String language) throws IOException {
    String docs = Files.readString(Launch.ROOT.resolve("docs/results.md"));
    Matcher block = Pattern.compile("(?s)```" + language + "\n(.*?)```").matcher(docs);
    assertThat(block.find()).isTrue();
    assertThat(block.group(1)).contains("localhost:9092");
    return block.group(1).replace("localhost:9092", broker.servers());
  }

  private static String finish(Object... command) throws Exception {
    try (Launch launch = new Launch(folder, Map.of(), command)) {
      return launch.awaitEnd().succeeded().out();
    }
  }
}
