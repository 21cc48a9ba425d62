package dev.quartiles.local.run;

import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/**
 * Watches the file source's byte counters for the progress line. Flink makes its reporters itself,
 * so the counters are found through a static field; a process has one terminal and one such run.
 */
public final class BytesRead implements MetricReporter, MetricReporterFactory {
  private static final Set<Counter> COUNTERS = ConcurrentHashMap.newKeySet();

  static void watch(Configuration settings) {
    COUNTERS.clear();
    settings.setString("metrics.reporter.progress.factory.class", BytesRead.class.getName());
  }

  static long soFar() {
    return COUNTERS.stream().mapToLong(Counter::getCount).sum();
  }

  @Override
  public MetricReporter createMetricReporter(Properties properties) {
    return this;
  }

  @Override
  public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
    if (name.equals("bytesRead")
        && group.getAllVariables().getOrDefault("<operator_name>", "").startsWith("Source")
        && metric instanceof Counter counter) {
      COUNTERS.add(counter);
    }
  }

  /** A subtask that has finished still counts. */
  @Override
  public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {}

  @Override
  public void open(MetricConfig config) {}

  @Override
  public void close() {}
}
