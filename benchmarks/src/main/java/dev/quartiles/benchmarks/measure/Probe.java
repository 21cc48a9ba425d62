package dev.quartiles.benchmarks.measure;

import java.util.Properties;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;
import org.apache.flink.metrics.reporter.Scheduled;

/** Hands a job's metrics to the {@link Scoreboard}, the way any Flink reporter would get them. */
public final class Probe implements MetricReporterFactory, MetricReporter, Scheduled {
  public static void install(Configuration settings) {
    settings.setString("metrics.reporter.probe.factory.class", Probe.class.getName());
    settings.setString("metrics.reporter.probe.interval", "50 ms");
  }

  @Override
  public MetricReporter createMetricReporter(Properties properties) {
    return new Probe();
  }

  @Override
  public void open(MetricConfig config) {}

  @Override
  public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
    Scoreboard.current().meters().add(name, metric);
  }

  @Override
  public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {}

  @Override
  public void report() {
    Scoreboard.current().meters().sample();
  }

  @Override
  public void close() {}
}
