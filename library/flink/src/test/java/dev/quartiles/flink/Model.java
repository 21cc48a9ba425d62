package dev.quartiles.flink;

import dev.quartiles.flink.window.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/** Keeps every value in a list for each of its windows, and forgets nothing. */
final class Model {
  record Id(String key, String field, Span window) {}

  final Map<Id, List<Double>> windows = new HashMap<>();
  final List<Sample> late = new ArrayList<>();

  private final LongFunction<List<Span>> windowsOf;
  private final long gap;
  private final long lateness;

  /** Without {@code windowsOf}, a model of sessions. */
  Model(LongFunction<List<Span>> windowsOf, long gap, long lateness) {
    this.windowsOf = windowsOf;
    this.gap = gap;
    this.lateness = lateness;
  }

  void add(Sample sample, long watermark) {
    boolean first = add(sample, "value", sample.value(), watermark);
    boolean second = add(sample, "other", sample.other(), watermark);
    if (!first || !second) {
      late.add(sample);
    }
  }

  private boolean add(Sample sample, String field, double value, long watermark) {
    if (Double.isNaN(value) || sample.weight() == 0) {
      return true;
    }
    List<Span> open =
        windowsOf == null
            ? session(sample.key(), field, sample.time(), watermark)
            : windowsOf.apply(sample.time()).stream()
                .filter(w -> w.equals(Span.ALL) || w.end() - 1 + lateness > watermark)
                .toList();
    for (Span window : open) {
      var values = windows.computeIfAbsent(new Id(sample.key(), field, window), Model::none);
      for (int i = 0; i < sample.weight(); i++) {
        values.add(value);
      }
    }
    return !open.isEmpty();
  }

  /** Merges the sessions that the time touches and returns the result, or nothing if it is late. */
  private List<Span> session(String key, String field, long time, long watermark) {
    List<Span> touched =
        windows.keySet().stream()
            .filter(id -> id.key.equals(key) && id.field.equals(field))
            .map(Id::window)
            .filter(session -> session.start() <= time + gap && time <= session.end())
            .toList();
    boolean inside = touched.stream().anyMatch(session -> session.start() <= time);
    if (touched.stream().anyMatch(session -> session.end() + lateness <= watermark)
        || (!inside && time + gap + lateness <= watermark)) {
      return List.of();
    }
    var merged = new Span(time, time + gap);
    List<Double> values = new ArrayList<>();
    for (Span old : touched) {
      merged = new Span(Math.min(merged.start(), old.start()), Math.max(merged.end(), old.end()));
      values.addAll(windows.remove(new Id(key, field, old)));
    }
    windows.put(new Id(key, field, merged), values);
    return List.of(merged);
  }

  private static List<Double> none(Id id) {
    return new ArrayList<>();
  }

  /** A result with its group, if it has one, as text. */
  static WindowResult<String> named(WindowResult<?> result) {
    String key = result.key() instanceof Group<?> group ? group.toString() : (String) result.key();
    return new WindowResult<>(
        key,
        result.field(),
        result.start(),
        result.end(),
        result.summary(),
        result.timing(),
        result.revision(),
        result.retracted());
  }
}
