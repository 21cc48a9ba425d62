package dev.quartiles.core.exact;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * An exact position among sorted values, counted from 1: {@code floor + numerator / denominator}.
 * The fraction is at least 0 and less than 1, and need not be in lowest terms.
 */
public record Rank(long floor, BigInteger numerator, BigInteger denominator) {
  // Coefficients are under 2^4, so with this many bits in n and p together nothing overflows.
  private static final int LONG_SAFE_BITS = 57;

  static Rank whole(long rank) {
    return new Rank(rank, BigInteger.ZERO, BigInteger.ONE);
  }

  static Rank halfAbove(long rank) {
    return new Rank(rank, BigInteger.ONE, BigInteger.TWO);
  }

  /**
   * {@code (p * (scale * n + shift) + offset) / divisor}, for coefficients under 16. It must not be
   * negative. One beyond a long stays above every n: it becomes {@code Long.MAX_VALUE}.
   */
  static Rank linear(Percent p, long n, int scale, int shift, int offset, int divisor) {
    if (Long.SIZE - Long.numberOfLeadingZeros(n) + p.denominator().bitLength() <= LONG_SAFE_BITS) {
      long below = p.denominator().longValue();
      long top = p.numerator().longValue() * (scale * n + shift) + offset * below;
      long bottom = divisor * below;
      return new Rank(top / bottom, big(top % bottom), big(bottom));
    }
    BigInteger span = big(n).multiply(big(scale)).add(big(shift));
    BigInteger top = p.numerator().multiply(span).add(p.denominator().multiply(big(offset)));
    BigInteger bottom = p.denominator().multiply(big(divisor));
    BigInteger[] parts = top.divideAndRemainder(bottom);
    return parts[0].compareTo(big(Long.MAX_VALUE)) >= 0
        ? whole(Long.MAX_VALUE)
        : new Rank(parts[0].longValue(), parts[1], bottom);
  }

  /** 1, {@code count} and the whole ranks on both sides of each, ascending and without repeats. */
  public static long[] wholeRanks(Rank[] ranks, long count) {
    long[] all = new long[2 * ranks.length + 2];
    int size = 0;
    all[size++] = 1;
    for (Rank rank : ranks) {
      all[size++] = rank.floor();
      all[size++] = rank.ceiling();
    }
    all[size] = count;
    Arrays.sort(all);
    int distinct = 1;
    for (long rank : all) {
      if (rank != all[distinct - 1]) {
        all[distinct++] = rank;
      }
    }
    return Arrays.copyOf(all, distinct);
  }

  /** Whether this is the rank of a value, and not a position between two. */
  boolean isWhole() {
    return numerator.signum() == 0;
  }

  /** The least whole rank that is not below this one. */
  public long ceiling() {
    return isWhole() ? floor : floor + 1;
  }

  long roundHalfEven() {
    int side = numerator.shiftLeft(1).compareTo(denominator);
    return side > 0 || (side == 0 && floor % 2 != 0) ? floor + 1 : floor;
  }

  /** The same distance from the other end: {@code n + 1 - this}, for a whole or half rank. */
  Rank mirror(long n) {
    return isWhole() ? whole(n - floor + 1) : halfAbove(n - floor);
  }

  Rank clamp(long n) {
    if (floor < 1) {
      return whole(1);
    }
    return floor >= n ? whole(n) : this;
  }

  private static BigInteger big(long value) {
    return BigInteger.valueOf(value);
  }
}
