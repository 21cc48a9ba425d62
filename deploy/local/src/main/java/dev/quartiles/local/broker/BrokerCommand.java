package dev.quartiles.local.broker;

import dev.quartiles.broker.EmbeddedBroker;
import dev.quartiles.connectors.record.UsageException;
import dev.quartiles.local.process.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code quartiles broker}: the embedded Kafka alone, until the process is told to stop. */
@Command(
    name = "broker",
    description = "Runs a single-node Kafka on loopback until Ctrl-C. Topics are created on use.")
public final class BrokerCommand implements Callable<Integer> {
  @Option(
      names = "--port",
      paramLabel = "P",
      description = "The port to listen on; 0 takes any free one. Default: ${DEFAULT-VALUE}.")
  private int port = 9092;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Keeps the topics here between runs. Default: a folder deleted on exit.")
  private @Nullable Path data;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Partitions of a topic created on use. Default: ${DEFAULT-VALUE}.")
  private int partitions = 2;

  @Override
  public Integer call() throws IOException {
    Ports.check(port);
    if (partitions < 1) {
      throw new UsageException("--partitions must be at least 1, not " + partitions + ".");
    }
    Path folder = data == null ? Files.createTempDirectory("quartiles-broker-") : data;
    EmbeddedBroker broker;
    try {
      broker = EmbeddedBroker.start(port, folder, partitions);
    } catch (RuntimeException e) {
      discardIfTemporary(folder);
      throw e;
    }
    Runnable stop =
        () -> {
          broker.close();
          discardIfTemporary(folder);
        };
    Runtime.getRuntime().addShutdownHook(new Thread(stop, "broker-shutdown"));
    System.err.println("Kafka is ready at kafka://" + broker.address() + ". Ctrl-C stops it.");
    broker.awaitShutdown();
    return 0;
  }

  private void discardIfTemporary(Path folder) {
    if (data == null) {
      FileUtils.deleteDirectoryQuietly(folder.toFile());
    }
  }
}
