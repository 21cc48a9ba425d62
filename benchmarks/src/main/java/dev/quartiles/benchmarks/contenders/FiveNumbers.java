package dev.quartiles.benchmarks.contenders;

import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import org.apache.commons.numbers.arrays.Selection;

/** The minimum, quartiles and maximum as the peers find them: by hf7, in plain doubles. */
public final class FiveNumbers {
  /** DataSketches' default, for a rank error of about 1.3%. */
  static final int KLL_K = 200;

  static final double[] SHARES = {0, 0.25, 0.5, 0.75, 1};

  private FiveNumbers() {}

  /** {@code sorted} gives the value that sorting would put at an index. */
  public static double[] of(long count, LongToDoubleFunction sorted) {
    double[] five = new double[SHARES.length];
    for (int i = 0; i < five.length; i++) {
      double index = SHARES[i] * (double) (count - 1);
      double low = sorted.applyAsDouble((long) index);
      double high = sorted.applyAsDouble((long) Math.ceil(index));
      five[i] = low + (index - Math.floor(index)) * (high - low);
    }
    return five;
  }

  /** Reorders the values. */
  static double[] bySorting(double[] values, int size) {
    Arrays.sort(values, 0, size);
    return of(size, index -> values[(int) index]);
  }

  /** Reorders the values. */
  static double[] bySelection(double[] values) {
    int[] indexes = new int[2 * SHARES.length];
    for (int i = 0; i < SHARES.length; i++) {
      double index = SHARES[i] * (values.length - 1);
      indexes[2 * i] = (int) index;
      indexes[2 * i + 1] = (int) Math.ceil(index);
    }
    Selection.select(values, indexes);
    return of(values.length, index -> values[(int) index]);
  }
}
