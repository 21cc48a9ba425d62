package dev.quartiles.flink;

import dev.quartiles.core.Summary;
import dev.quartiles.flink.operator.ResultFactory;
import dev.quartiles.flink.operator.Subject;
import dev.quartiles.flink.state.Mark;
import dev.quartiles.flink.window.Span;
import java.time.Instant;
import org.apache.flink.util.function.SerializableFunction;
import org.jspecify.annotations.Nullable;

/** Puts what the window operator has computed into its public form. */
record WindowResults<K, G>(SerializableFunction<Subject<K>, G> keys)
    implements ResultFactory<K, WindowResult<G>> {
  @Override
  public WindowResult<G> result(
      Subject<K> subject, Span window, Summary summary, Mark mark, boolean retracted) {
    return new WindowResult<>(
        keys.apply(subject),
        subject.field(),
        bound(window, window.start()),
        bound(window, window.end()),
        summary,
        switch (mark.phase()) {
          case EARLY -> Timing.EARLY;
          case ON_TIME -> Timing.ON_TIME;
          case LATE -> Timing.LATE;
        },
        mark.revision(),
        retracted);
  }

  static @Nullable Instant bound(Span window, long time) {
    return window.equals(Span.ALL) ? null : Instant.ofEpochMilli(time);
  }
}
