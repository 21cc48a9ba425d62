package dev.quartiles.core.runs;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the codes at given ranks in an unsorted array. One counting pass shows which buckets hold
 * the ranks; only the codes in those buckets are sorted. The {@code kernel} benchmark compares this
 * with {@link Arrays#sort}.
 */
final class RadixSelector {
  // Below this size, sorting everything costs less than clearing and walking the buckets.
  private static final int SORT_LIMIT = 128;
  private static final int MAX_BUCKET_BITS = 11;
  private static final long WANTED = -1;

  private final RadixSorter sorter;
  private long[] buckets = new long[0];

  RadixSelector(RadixSorter sorter) {
    this.sorter = sorter;
  }

  /**
   * Replaces each of {@code ranks[from, to)} by the code at that rank. The ranks must not descend.
   * Reorders the first {@code size} codes and weights.
   */
  void select(long[] codes, long @Nullable [] weights, int size, long[] ranks, int from, int to) {
    int candidates = size <= SORT_LIMIT ? size : shortlist(codes, weights, size, ranks, from, to);
    sorter.sort(codes, weights, 0, candidates);
    int index = -1;
    long passed = 0;
    for (int r = from; r < to; r++) {
      if (weights == null) {
        index = (int) ranks[r] - 1;
      } else {
        while (passed < ranks[r]) {
          passed += weights[++index];
        }
      }
      ranks[r] = codes[index];
    }
  }

  /** Moves the candidates to the front, makes the ranks count among them, and says how many. */
  private int shortlist(
      long[] codes, long @Nullable [] weights, int size, long[] ranks, int from, int to) {
    long min = codes[0];
    long max = min;
    for (int i = 1; i < size; i++) {
      min = Math.min(min, codes[i]);
      max = Math.max(max, codes[i]);
    }
    int bits = Math.min(MAX_BUCKET_BITS, RadixSorter.bitLength(size) - 2);
    int shift = Math.max(0, RadixSorter.bitLength(max - min) - bits);
    if (buckets.length < 1 << bits) {
      buckets = new long[1 << bits];
    }
    long[] counts = buckets;
    Arrays.fill(counts, 0, 1 << bits, 0);
    for (int i = 0; i < size; i++) {
      counts[(int) ((codes[i] - min) >>> shift)] += weights == null ? 1 : weights[i];
    }
    markWanted(ranks, from, to);
    int candidates = 0;
    for (int i = 0; i < size; i++) {
      if (counts[(int) ((codes[i] - min) >>> shift)] == WANTED) {
        swap(codes, i, candidates);
        if (weights != null) {
          swap(weights, i, candidates);
        }
        candidates++;
      }
    }
    return candidates;
  }

  private void markWanted(long[] ranks, int from, int to) {
    long passed = 0;
    long dropped = 0;
    for (int bucket = 0, r = from; r < to; bucket++) {
      passed += buckets[bucket];
      if (ranks[r] > passed) {
        dropped += buckets[bucket];
      }
      for (; r < to && ranks[r] <= passed; r++) {
        ranks[r] -= dropped;
        buckets[bucket] = WANTED;
      }
    }
  }

  private static void swap(long[] values, int i, int j) {
    long value = values[i];
    values[i] = values[j];
    values[j] = value;
  }
}
