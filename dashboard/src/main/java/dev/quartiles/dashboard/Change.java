package dev.quartiles.dashboard;

import org.jspecify.annotations.Nullable;

/**
 * How far a few windows of a key are from its own past.
 *
 * @param usual the usual median
 * @param found the mean of those windows' medians
 * @param score the distance in usual spreads, negative for a fall
 */
record Change(double usual, double found, double score) {
  /** One window alone is often noise. With the mean of three, a large step still shows at once. */
  private static final int WINDOWS = 3;

  /**
   * Of the last closed windows up to a time; null while there are not two. The score fades once the
   * key has gone silent, so that what it did last does not lead the list for good.
   *
   * @param newest the end of the newest window of any key at that time
   */
  static @Nullable Change latest(History series, long time, long newest) {
    Track track = series.track(new Range(time, time), Baseline.WINDOWS + WINDOWS);
    int end = track.endingBy(time);
    if (end < 2) {
      return null;
    }
    int start = end - Math.max(1, Math.min(WINDOWS, end / 4));
    Baseline past = Baseline.of(track, Math.max(0, start - Baseline.WINDOWS), start);
    double found = mean(track, start, end);
    double patience = (double) track.end(end - 1) - track.start(start) + ResultStore.GRACE_MILLIS;
    double silence = (double) newest - track.end(end - 1);
    double weight = silence > patience ? patience / silence : 1;
    return new Change(past.median(), found, weight * past.deviation(found));
  }

  /** The largest anywhere in a range; null if that has no closed window. */
  static @Nullable Change peak(History series, Range range) {
    Track track = series.track(range, Baseline.WINDOWS);
    int first = track.endingBy(range.from());
    if (first == track.size()) {
      return null;
    }
    Baseline usual = Baseline.around(track, range.from());
    int run = Math.min(WINDOWS, track.size() - first);
    double found = usual.median();
    for (int start = first; start + run <= track.size(); start++) {
      double mean = mean(track, start, start + run);
      found = Math.abs(mean - usual.median()) > Math.abs(found - usual.median()) ? mean : found;
    }
    return new Change(usual.median(), found, usual.deviation(found));
  }

  private static double mean(Track track, int from, int to) {
    double sum = 0;
    for (int index = from; index < to; index++) {
      sum += track.median(index);
    }
    return sum / (to - from);
  }
}
