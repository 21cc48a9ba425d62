package dev.quartiles.benchmarks.traffic;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;

/**
 * An input and the windows over it. Every record follows from its index, so all contenders get the
 * same ones however they divide the work.
 *
 * @param perMinute records in a minute of event time
 * @param paced whether event time runs with the clock, and not as fast as the job can read
 */
public record Traffic(
    long records,
    long perMinute,
    int keys,
    KeyOrder order,
    Values values,
    long windowMillis,
    long slideMillis,
    boolean paced)
    implements Serializable {

  /** The time of the first record: 2025-01-01T00:00:00Z. */
  public static final long START = 1_735_689_600_000L;

  /** How far watermarks trail: the job's default. */
  public static final Duration OUT_OF_ORDER = Duration.ofSeconds(5);

  public static final long MINUTE = 60_000;

  /** The window sizes of {@link KeyOrder#ROLLED_UP}. */
  public static final List<String> ROLLUP_SIZES = List.of("1m", "10m", "1h");

  private static final int ROLLUP_LEVELS = 3;
  private static final int FEW_VALUES = 5;

  /** Which key a record gets. */
  public enum KeyOrder {
    RANDOM,
    /** Every key once in each pass, in a scattered order. */
    IN_TURN,
    /** The key of rank k in proportion to 1/k. */
    ZIPF,
    /** At random, in two fields: ten regions for each service. Our job rolls them up. */
    ROLLED_UP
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
    return new Traffic(2_000_000, 2_000_000, 100, KeyOrder.RANDOM, values, MINUTE, MINUTE, false);
  }

  /** One window in which each key has five values. */
  public static Traffic manyKeys(int keys) {
    long records = (long) keys * FEW_VALUES;
    return new Traffic(
        records, records, keys, KeyOrder.IN_TURN, Values.FULL_PRECISION, MINUTE, MINUTE, false);
  }

  /** One key and one window of distinct values. */
  public static Traffic giant(long records) {
    return new Traffic(
        records, records, 1, KeyOrder.RANDOM, Values.PERMUTATION, MINUTE, MINUTE, false);
  }

  /** More or less of the same. Traffic that is one window by design stays one window. */
  public Traffic withRecords(long count) {
    if (order == KeyOrder.IN_TURN) {
      return manyKeys(Math.toIntExact(Math.max(1, count / FEW_VALUES)));
    }
    if (values == Values.PERMUTATION) {
      return giant(count);
    }
    return new Traffic(count, perMinute, keys, order, values, windowMillis, slideMillis, paced);
  }

  public boolean rollsUp() {
    return order == KeyOrder.ROLLED_UP;
  }

  /** In how many results a record counts. */
  public long resultsPerRecord() {
    return rollsUp() ? (long) ROLLUP_LEVELS * ROLLUP_SIZES.size() : windowMillis / slideMillis;
  }

  public Traffic scaled(double factor) {
    return withRecords(Math.max(1, Math.round((double) records * factor)));
  }

  public Traffic withKeys(int count, KeyOrder how) {
    return new Traffic(records, perMinute, count, how, values, windowMillis, slideMillis, paced);
  }

  public Traffic withWindows(long size, long slide) {
    return new Traffic(records, perMinute, keys, order, values, size, slide, paced);
  }

  public Traffic pacedAt(long perSecond) {
    return new Traffic(
        records, perSecond * 60, keys, order, values, windowMillis, slideMillis, true);
  }
}
