package dev.quartiles.local;

import dev.quartiles.connectors.kafka.ClientConfig;
import dev.quartiles.connectors.record.UsageException;
import dev.quartiles.dashboard.Dashboard;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code quartiles dashboard}: serves a result topic or file until the process is told to stop. */
@Command(
    name = "dashboard",
    description = "Shows results as live box plots, and serves them to Prometheus at /metrics.")
final class DashboardCommand implements Callable<Integer> {
  @Option(
      names = "--input",
      required = true,
      paramLabel = "URI",
      description = "kafka://HOST:PORT/TOPIC, or a result file in JSON or CSV.")
  private String input = "";

  @Option(
      names = "--port",
      paramLabel = "P",
      description = "The port to listen on; 0 takes any free one. Default: ${DEFAULT-VALUE}.")
  private int port = 8080;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description =
          "The address to listen on. There is no login, so 0.0.0.0 shows the results to everyone"
              + " who can reach this machine. Default: ${DEFAULT-VALUE}.")
  private String bind = "127.0.0.1";

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client properties, for SASL and TLS.")
  private @Nullable Path kafkaConfig;

  @Override
  public Integer call() throws InterruptedException, ExecutionException {
    if (port < 0 || port > 65_535) {
      throw new UsageException("--port must be from 0 to 65535, not " + port + ".");
    }
    ClientConfig config =
        kafkaConfig == null ? ClientConfig.none() : ClientConfig.load(kafkaConfig);
    try (Dashboard dashboard = Dashboard.start(input, config, new InetSocketAddress(bind, port))) {
      System.err.println("The dashboard is at " + dashboard.address() + " until Ctrl-C.");
      dashboard.await();
    }
    return 0;
  }
}
