package dev.quartiles.flink.operator;

import dev.quartiles.core.Summarizer;
import dev.quartiles.core.Summary;
import dev.quartiles.core.runs.RankedValues;
import dev.quartiles.core.runs.Weights;
import dev.quartiles.flink.state.Address;
import dev.quartiles.flink.state.Mark;
import dev.quartiles.flink.state.Phase;
import dev.quartiles.flink.state.Series;
import dev.quartiles.flink.state.SeriesCodec;
import dev.quartiles.flink.state.Store;
import dev.quartiles.flink.window.SessionLayout;
import dev.quartiles.flink.window.Span;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Computes and emits results, and numbers their revisions. The windows of each further size come
 * under a series that is {@link Plan#slots} further, since two sizes can have the same window.
 */
final class Emitter<K, R> {
  private final Plan plan;
  private final Store store;
  private final SeriesCodec<K> codec;
  private final ResultFactory<K, R> factory;
  private final Output<StreamRecord<R>> output;
  private final OverflowSink<K> overflows;
  private final Summarizer summarizer;
  private final boolean marked;
  private final boolean sessions;
  private long results;

  /** Takes each window that has more values than can be counted. */
  interface OverflowSink<K> {
    void accept(Subject<K> subject, Span window, long timestamp);
  }

  /** Without {@code marked}, each window is emitted once and nothing is remembered. */
  Emitter(
      Plan plan,
      Store store,
      SeriesCodec<K> codec,
      ResultFactory<K, R> factory,
      Output<StreamRecord<R>> output,
      OverflowSink<K> overflows,
      boolean marked) {
    this.plan = plan;
    this.store = store;
    this.codec = codec;
    this.factory = factory;
    this.output = output;
    this.overflows = overflows;
    this.marked = marked;
    summarizer = new Summarizer(plan.statistics(), plan.longValues());
    sessions = plan.layout() instanceof SessionLayout;
  }

  /** Emits a window that has values: always if on time, and otherwise if it has changed. */
  void emit(Series series, Span window, Phase phase, RankedValues values) {
    emit(series, window, phase, values.count(), () -> summarize(values));
  }

  /** The same, where the count is known and the results are computed only if needed. */
  void emit(Series series, Span window, Phase phase, long count, Supplier<List<Summary>> computed) {
    Mark last = count == 0 ? null : mark(series, window);
    boolean unchanged = last != null && last.count() == count;
    if (count == 0 || (unchanged && phase != Phase.ON_TIME)) {
      return;
    }
    if (count == Weights.OVERFLOW) {
      overflow(series, window, phase, last);
      return;
    }
    int revision = last == null ? 0 : last.revision() + 1;
    List<Summary> summaries = computed.get();
    send(series, window, new Mark(revision, count, phase, summaries), false);
    if (phase == Phase.EARLY || plan.lateness() > 0) {
      var mark = new Mark(revision, count, phase, sessions ? summaries : List.of());
      store.put(address(series, window), mark.bytes());
    }
  }

  List<Summary> summarize(RankedValues values) {
    return summarizer.summarize(values);
  }

  /** Takes back what was emitted for a session whose bounds have changed. */
  void retract(Series series, Span session) {
    Mark last = mark(series, session);
    if (last != null) {
      send(series, session, last, true);
      forget(series, session);
    }
  }

  /** Deletes what is remembered of a window. */
  void forget(Series series, Span window) {
    if (marked) {
      store.remove(address(series, window));
    }
  }

  /** How many records were emitted. */
  long results() {
    return results;
  }

  private @Nullable Mark mark(Series series, Span window) {
    byte[] bytes = marked ? store.get(address(series, window)) : null;
    return bytes == null ? null : Mark.read(bytes);
  }

  private void send(Series series, Span window, Mark mark, boolean retracted) {
    for (Summary summary : mark.summaries()) {
      R result = factory.result(subject(series), window, summary, mark, retracted);
      output.collect(new StreamRecord<>(result, timestamp(window)));
      results++;
    }
  }

  /** Reports once, when the window has closed. A session's last result can still be retracted. */
  private void overflow(Series series, Span window, Phase phase, @Nullable Mark last) {
    if (phase == Phase.EARLY) {
      return;
    }
    overflows.accept(subject(series), window, timestamp(window));
    if (plan.lateness() > 0) {
      Mark kept = last != null ? last : new Mark(0, 0, phase, List.of());
      var mark = new Mark(kept.revision(), Weights.OVERFLOW, kept.phase(), kept.summaries());
      store.put(address(series, window), mark.bytes());
    }
  }

  private long timestamp(Span window) {
    return sessions ? window.end() : window.end() - 1;
  }

  @SuppressWarnings("NullAway") // A key may be null.
  private Subject<K> subject(Series series) {
    int slot = SeriesCodec.slot(series);
    int fields = plan.fields().size();
    int level = slot / fields % plan.levels();
    try {
      K key = level > 0 && SeriesCodec.isKeyless(series) ? null : codec.key(series);
      return new Subject<>(key, plan.fields().get(slot % fields), level, slot / plan.slots());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Address address(Series series, Span window) {
    return new Address(Address.Kind.MARK, series, window.start(), window.end());
  }
}
