package dev.quartiles.benchmarks.contenders;

import dev.quartiles.benchmarks.measure.Outcome;
import dev.quartiles.benchmarks.traffic.Encoding;
import dev.quartiles.benchmarks.traffic.Traffic;
import java.util.ArrayList;
import java.util.List;

/**
 * One run of one contender.
 *
 * @param input the file or topic that holds the traffic; empty to generate it in the job
 * @param encoding that of a topic
 * @param runOptions further arguments of {@code quartiles run}, for our job only
 */
public record Trial(
    Contender contender,
    Traffic traffic,
    String input,
    Encoding encoding,
    List<String> runOptions) {
  static final int PARALLELISM = 2;

  /** On generated input. */
  public Trial(Contender contender, Traffic traffic) {
    this(contender, traffic, "", Encoding.FLAT_JSON, List.of());
  }

  /** Runs in this JVM, which may run nothing else meanwhile. */
  public Outcome run() throws Exception {
    return switch (contender) {
      case CONSUMER, FETCH -> PlainConsumers.run(this);
      case DUCKDB -> DuckDbPeer.run(this);
      default -> FlinkJobs.run(this);
    };
  }

  /** What a user would type after {@code quartiles run} to get these windows from {@code from}. */
  public List<String> arguments(String from) {
    List<String> arguments = new ArrayList<>();
    arguments.addAll(List.of("--input", from, "--key", "key", "--time", "time"));
    arguments.addAll(List.of("--parallelism", Integer.toString(PARALLELISM)));
    if (traffic.keyFields() == 2) {
      arguments.addAll(List.of("--key", "route"));
    }
    arguments.addAll(windows());
    if (contender.isOurs()) {
      arguments.addAll(runOptions);
    }
    return arguments;
  }

  private List<String> windows() {
    String size = traffic.windowMillis() + "ms";
    String slide = traffic.slideMillis() + "ms";
    if (contender == Contender.TUMBLING) {
      return List.of("--window", slide);
    }
    return switch (traffic.windowing()) {
      case ONE_SIZE ->
          size.equals(slide)
              ? List.of("--window", size)
              : List.of("--window", size, "--slide", slide);
      case ROLLED_UP -> List.of("--window", String.join(",", Traffic.ROLLUP_SIZES), "--rollup");
      case SESSIONS -> List.of("--session-gap", size);
    };
  }
}
