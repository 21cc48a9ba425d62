package dev.quartiles.benchmarks.measure;

import dev.quartiles.connectors.result.Result;
import dev.quartiles.core.Summary;
import java.util.Objects;

/** The count and five numbers of one key and window, from any contender. */
public record Answer(
    String key, long end, long count, double min, double q1, double median, double q3, double max) {

  public static Answer of(String key, long end, long count, double[] five) {
    return new Answer(key, end, count, five[0], five[1], five[2], five[3], five[4]);
  }

  public static Answer of(Result result) {
    Summary summary = result.summary();
    long end = Objects.requireNonNull(result.end()).toEpochMilli();
    return of(result.key(), end, summary.count(), fiveNumbers(summary));
  }

  public static double[] fiveNumbers(Summary summary) {
    return new double[] {
      summary.min().doubleValue(),
      summary.q1().doubleValue(),
      summary.median().doubleValue(),
      summary.q3().doubleValue(),
      summary.max().doubleValue()
    };
  }
}
