package dev.quartiles.benchmarks;

import dev.quartiles.benchmarks.contenders.Contender;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that change what is run. */
final class Tuning {
  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Timed runs of each contender. Default: ${DEFAULT-VALUE}.")
  int rounds = 3;

  @Option(
      names = "--scale",
      paramLabel = "F",
      description = "Multiplies the size of every input; below 1, also the warm-up.")
  double scale = 1;

  @Option(
      names = "--peers",
      split = ",",
      paramLabel = "NAME",
      description =
          "Only these peers. 'none' runs our job alone, on each workload's largest input.")
  List<String> peers = new ArrayList<>();

  @Option(
      names = "--jvm-option",
      paramLabel = "OPTION",
      description = {
        "Repeatable. For every contender's JVM; {} becomes its name, as in",
        "--jvm-option=-XX:StartFlightRecording=filename={}.jfr"
      })
  List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = "--run-option",
      paramLabel = "ARGUMENT",
      description = "Repeatable. For our job, as in --run-option=--memory=16m")
  List<String> runOptions = new ArrayList<>();

  @Option(
      names = "--giant-values",
      paramLabel = "N",
      description = "The values in the window of giant and sql-giant. Default: ${DEFAULT-VALUE}.")
  long giantValues = 1_000_000_000;

  @Option(
      names = "--giant-heap",
      paramLabel = "SIZE",
      description = "The heap that those two get, as for -Xmx. Default: ${DEFAULT-VALUE}.")
  String giantHeap = "512m";

  boolean wants(Contender peer) {
    return peers.isEmpty() || peers.contains(peer.label());
  }

  boolean wantsOursAlone() {
    return peers.equals(List.of("none"));
  }
}
