package dev.quartiles.local.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** Asks the servers that a test has started, and waits for them. */
public final class Loopback {
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private Loopback() {}

  public static String get(URI server, String route) throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(server.resolve(route)).build();
    return HTTP.send(request, HttpResponse.BodyHandlers.ofString()).body();
  }

  public static JsonNode getJson(URI server, String route)
      throws IOException, InterruptedException {
    return new ObjectMapper().readTree(get(server, route));
  }

  /** Also waits out exceptions, as from a server that is still starting. */
  public static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .atMost(Duration.ofMinutes(2))
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .ignoreExceptions()
        .untilAsserted(assertion);
  }
}
