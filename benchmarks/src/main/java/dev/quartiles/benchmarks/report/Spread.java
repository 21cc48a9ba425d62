package dev.quartiles.benchmarks.report;

import dev.quartiles.core.Method;
import dev.quartiles.core.Statistics;
import dev.quartiles.core.Summary;

/** The median of some measurements, with the least and the greatest. */
public record Spread(double low, double median, double high) {
  public static Spread of(double... measurements) {
    Summary all = Statistics.of(Method.HF7).summarize(measurements).get(0);
    return new Spread(all.min().doubleValue(), all.median().doubleValue(), all.max().doubleValue());
  }
}
