package dev.quartiles.dashboard;

import dev.quartiles.dashboard.Freshness.State;
import dev.quartiles.dashboard.History.Point;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Learns the pace at which results arrive, to tell when they have stopped. */
final class Pulse {
  /** Results within one beat count as one arrival: a window's come in a burst. */
  private static final long BEAT_MILLIS = 10_000;

  private static final int BEATS_KEPT = 64;

  /** Covers a checkpoint and the job's default idle timeout. */
  private static final long SLACK_MILLIS = 60_000;

  /** The newest beats with a result. A backlog's partitions are not read in order of time. */
  private final NavigableSet<Long> beats = new TreeSet<>();

  private long newest = Long.MIN_VALUE;
  private long newestEarly = Long.MIN_VALUE;
  private long newestEnd = Long.MIN_VALUE;
  private boolean wholeInput;
  private boolean fromFile;

  void note(Point point, long arrived) {
    if (arrived >= newest) {
      newest = arrived;
      wholeInput = point.window().isWholeInput();
      fromFile = point.written() == ResultStore.TIMELESS;
    }
    if (!point.isClosed()) {
      newestEarly = Math.max(newestEarly, arrived);
    }
    newestEnd = Math.max(newestEnd, Math.min(arrived, point.window().end()));
    if (beats.add(arrived / BEAT_MILLIS) && beats.size() > BEATS_KEPT) {
      beats.pollFirst();
    }
  }

  /**
   * Judges the results so far.
   *
   * @param step the shortest time from one closed window to the next
   */
  Freshness judge(long step, long now) {
    if (beats.isEmpty()) {
      return Freshness.UNKNOWN;
    }
    long age = Math.max(0, now - newest);
    if (wholeInput) {
      return new Freshness(State.PAST, age, 0, 0);
    }
    // Early results come however long the windows are; sessions and rare keys as they please.
    long pause = usualPause();
    boolean early = newestEarly >= newest - patience(pause) && (beats.size() > 1 || step == 0);
    long pace = early ? pause : Math.max(step, pause);
    long lag = newest - newestEnd;
    boolean old = lag > patience(pace) + ResultStore.GRACE_MILLIS;
    State state;
    if (old && fromFile) {
      state = State.PAST;
    } else if (age > patience(pace)) {
      state = State.STOPPED;
    } else {
      state = old ? State.BEHIND : State.FRESH;
    }
    return new Freshness(state, age, pace, lag);
  }

  private static long patience(long pace) {
    return pace + pace / 2 + SLACK_MILLIS;
  }

  /** Nine in ten pauses are no longer, so that an earlier outage does not count. */
  private long usualPause() {
    long[] times = beats.stream().mapToLong(Long::longValue).toArray();
    long[] pauses =
        IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]).sorted().toArray();
    return BEAT_MILLIS * (pauses.length == 0 ? 1 : pauses[(pauses.length - 1) * 9 / 10]);
  }
}
