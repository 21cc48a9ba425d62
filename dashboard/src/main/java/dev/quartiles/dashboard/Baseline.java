package dev.quartiles.dashboard;

import java.util.Arrays;

/**
 * What is usual for one key. An incident in under half of its windows hardly moves it.
 *
 * @param median the median of its windows' medians
 * @param spread their median IQR, plus the IQR of their medians: a key with one value a window has
 *     only the latter
 */
record Baseline(double median, double spread) {
  /** How many windows make a key's recent past. */
  static final int WINDOWS = 60;

  /** For a key that never varies, a hundredth of its value counts as its spread. */
  private static final double LEAST_SPREAD = 0.01;

  /** Steps of this share cover a range evenly, and fall in with no rhythm that a key may have. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** Of the windows in {@code [from, to)}, or of an even sample of many. There must be one. */
  static Baseline of(Track track, int from, int to) {
    int count = Math.min(WINDOWS, to - from);
    double[] medians = new double[count];
    double[] iqrs = new double[count];
    for (int i = 0; i < count; i++) {
      int index = from + (count == to - from ? i : (int) (i * GOLDEN % 1 * (to - from)));
      medians[i] = track.median(index);
      iqrs[i] = track.q3(index) - track.q1(index);
    }
    Arrays.sort(medians);
    Arrays.sort(iqrs);
    int quarter = count / 4;
    double drift = medians[count - 1 - quarter] - medians[quarter];
    return new Baseline(medians[count / 2], iqrs[count / 2] + drift);
  }

  /** Of a track's windows after a time, and the recent past before it. There must be one. */
  static Baseline around(Track track, long from) {
    return of(track, Math.max(0, track.endingBy(from) - WINDOWS), track.size());
  }

  /** How many spreads a median lies above the usual one; negative below it. */
  double deviation(double value) {
    double least = LEAST_SPREAD * Math.max(Math.abs(median), Math.abs(value));
    return value == median
        ? 0
        : (value - median) / Math.max(spread, Math.max(least, Double.MIN_VALUE));
  }
}
