package dev.quartiles.dashboard;

import dev.quartiles.dashboard.RowFormat.Row;
import java.util.Arrays;

/**
 * The quartiles of consecutive windows as doubles, to search and to draw. A window stands for the
 * time that it adds to the one before, so that sliding windows do not overlap.
 */
final class Track {
  private static final int FIRST_ROOM = 128;

  private long[] starts = new long[FIRST_ROOM];
  private long[] ends = new long[FIRST_ROOM];
  private double[] quartiles = new double[3 * FIRST_ROOM];
  private int size;

  /** Returns false, and adds nothing, if the row lies wholly after the time. */
  boolean add(Row row, long until) {
    long start = size == 0 ? row.start() : Math.max(row.start(), ends[size - 1]);
    if (start >= until) {
      return false;
    }
    if (size == ends.length) {
      starts = Arrays.copyOf(starts, 4 * size);
      ends = Arrays.copyOf(ends, 4 * size);
      quartiles = Arrays.copyOf(quartiles, 3 * 4 * size);
    }
    if (size == 1 && start > row.start()) {
      starts[0] = Math.max(starts[0], ends[0] - (row.end() - start));
    }
    starts[size] = start;
    ends[size] = row.end();
    row.quartiles(quartiles, 3 * size++);
    return true;
  }

  int size() {
    return size;
  }

  /** How many windows end by a time. */
  int endingBy(long time) {
    int count = size;
    while (count > 0 && ends[count - 1] > time) {
      count--;
    }
    return count;
  }

  long start(int index) {
    return starts[index];
  }

  long end(int index) {
    return ends[index];
  }

  double q1(int index) {
    return bounded(3 * index);
  }

  double median(int index) {
    return bounded(3 * index + 1);
  }

  double q3(int index) {
    return bounded(3 * index + 2);
  }

  /** So that sums and differences of them stay finite. */
  private double bounded(int index) {
    return Math.max(-1e300, Math.min(1e300, quartiles[index]));
  }
}
