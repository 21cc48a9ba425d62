package dev.quartiles.benchmarks.traffic;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;

/**
 * An input and the windows over it. Every record follows from its index, so all contenders get the
 * same ones however they divide the work.
 *
 * @param perMinute records in a minute of event time
 * @param keyFields 1, or 2 for a service and one of its routes
 * @param windowMillis the size, or the gap of sessions
 * @param paced whether event time runs with the clock, and not as fast as the job can read
 */
public record Traffic(
    long records,
    long perMinute,
    int keys,
    KeyOrder order,
    int keyFields,
    Values values,
    Windowing windowing,
    long windowMillis,
    long slideMillis,
    boolean paced)
    implements Serializable {

  /** The time of the first record: 2025-01-01T00:00:00Z. */
  public static final long START = 1_735_689_600_000L;

  /** How far watermarks trail: the job's default. */
  public static final Duration OUT_OF_ORDER = Duration.ofSeconds(5);

  public static final long MINUTE = 60_000;

  /** The window sizes of {@link Windowing#ROLLED_UP}. */
  public static final List<String> ROLLUP_SIZES = List.of("1m", "10m", "1h");

  private static final int FEW_VALUES = 5;

  /** Which key a record gets. */
  public enum KeyOrder {
    RANDOM,
    /** Every key once in each pass, in a scattered order. */
    IN_TURN,
    /** The key of rank k in proportion to 1/k. */
    ZIPF
  }

  /** The kind of windows. */
  public enum Windowing {
    ONE_SIZE,
    /** In {@link #ROLLUP_SIZES}, with a total for each shorter key. */
    ROLLED_UP,
    SESSIONS
  }

  /** What the values look like. All are skewed like latencies: see {@link Generator#latency}. */
  public enum Values {
    /** Doubles that use all their digits, so nearly all differ. */
    FULL_PRECISION,
    /** Milliseconds to three places, as a log would have them. */
    MICROSECONDS,
    /** Whole milliseconds, 1 to 500. */
    WHOLE,
    /** The latencies at evenly spaced shares, shuffled: the value of any rank is known. */
    PERMUTATION
  }

  /** 100 keys, each with about 20,000 values in a tumbling window of a minute. */
  public static Traffic steady(Values values) {
    return oneMinute(2_000_000, 100, KeyOrder.RANDOM, values);
  }

  /** 2,000 keys of two fields, for {@link Events}. */
  public static Traffic events() {
    return steady(Values.MICROSECONDS).withKeys(2000, KeyOrder.ZIPF).withKeyFields(2);
  }

  /** One window in which each key has five values. */
  public static Traffic manyKeys(int keys) {
    return oneMinute((long) keys * FEW_VALUES, keys, KeyOrder.IN_TURN, Values.FULL_PRECISION);
  }

  /** One key and one window of distinct values. */
  public static Traffic giant(long records) {
    return oneMinute(records, 1, KeyOrder.RANDOM, Values.PERMUTATION);
  }

  private static Traffic oneMinute(long records, int keys, KeyOrder order, Values values) {
    return new Traffic(
        records, records, keys, order, 1, values, Windowing.ONE_SIZE, MINUTE, MINUTE, false);
  }

  /** More or less of the same. Traffic that is one window by design stays one window. */
  public Traffic withRecords(long count) {
    if (order == KeyOrder.IN_TURN) {
      return manyKeys(Math.toIntExact(Math.max(1, count / FEW_VALUES)))
          .withWindows(windowing, windowMillis, slideMillis);
    }
    return values == Values.PERMUTATION ? giant(count) : with(count, perMinute, paced);
  }

  /** In how many results a record counts. */
  public long resultsPerRecord() {
    return switch (windowing) {
      case ONE_SIZE -> windowMillis / slideMillis;
      case ROLLED_UP -> (keyFields + 1L) * ROLLUP_SIZES.size();
      case SESSIONS -> 1;
    };
  }

  public Traffic scaled(double factor) {
    return withRecords(Math.max(1, Math.round((double) records * factor)));
  }

  public Traffic withKeys(int count, KeyOrder how) {
    return new Traffic(
        records,
        perMinute,
        count,
        how,
        keyFields,
        values,
        windowing,
        windowMillis,
        slideMillis,
        paced);
  }

  public Traffic withKeyFields(int count) {
    return new Traffic(
        records,
        perMinute,
        keys,
        order,
        count,
        values,
        windowing,
        windowMillis,
        slideMillis,
        paced);
  }

  public Traffic withWindows(long size, long slide) {
    return withWindows(Windowing.ONE_SIZE, size, slide);
  }

  public Traffic rolledUp() {
    return withWindows(Windowing.ROLLED_UP, MINUTE, MINUTE);
  }

  public Traffic inSessions(long gap) {
    return withWindows(Windowing.SESSIONS, gap, MINUTE);
  }

  private Traffic withWindows(Windowing kind, long size, long slide) {
    return new Traffic(
        records, perMinute, keys, order, keyFields, values, kind, size, slide, paced);
  }

  public Traffic withPerMinute(long count) {
    return with(records, count, false);
  }

  public Traffic pacedAt(long perSecond) {
    return with(records, perSecond * 60, true);
  }

  private Traffic with(long count, long rate, boolean withClock) {
    return new Traffic(
        count,
        rate,
        keys,
        order,
        keyFields,
        values,
        windowing,
        windowMillis,
        slideMillis,
        withClock);
  }
}
