package dev.quartiles.core.runs;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A growing list of codes. Weights take room only once one of them is not 1. */
public final class CodeBuffer {
  long[] codes;
  long @Nullable [] weights;
  int size;

  /** An empty buffer with room for {@code capacity} codes, at least one. */
  public CodeBuffer(int capacity) {
    codes = new long[capacity];
  }

  /** Appends a code that occurred {@code weight} times, at least once. Grows by doubling. */
  public void add(long code, long weight) {
    if (size == codes.length) {
      resize(2 * size);
    }
    if (weights != null) {
      weights[size] = weight;
    } else if (weight != 1) {
      weights = new long[codes.length];
      Arrays.fill(weights, 0, size, 1);
      weights[size] = weight;
    }
    codes[size++] = code;
  }

  /** Appends a range of codes with their weights, or without any if each occurred once. */
  public void addAll(long[] moreCodes, long @Nullable [] moreWeights, int from, int to) {
    int count = to - from;
    if (size + count > codes.length) {
      resize(Integer.highestOneBit(size + count - 1) << 1);
    }
    if (moreWeights == null && weights == null) {
      System.arraycopy(moreCodes, from, codes, size, count);
      size += count;
      return;
    }
    for (int i = from; i < to; i++) {
      add(moreCodes[i], moreWeights == null ? 1 : moreWeights[i]);
    }
  }

  /** The sum of the weights, or {@link Weights#OVERFLOW}. */
  long count() {
    if (weights == null) {
      return size;
    }
    long count = 0;
    for (int i = 0; i < size; i++) {
      count = Weights.add(count, weights[i]);
    }
    return count;
  }

  /** The number of codes added. */
  public int size() {
    return size;
  }

  /** Empties the buffer and keeps its capacity. */
  void clear() {
    size = 0;
  }

  private void resize(int capacity) {
    codes = Arrays.copyOf(codes, capacity);
    if (weights != null) {
      weights = Arrays.copyOf(weights, capacity);
    }
  }
}
