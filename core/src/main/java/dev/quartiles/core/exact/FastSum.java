package dev.quartiles.core.exact;

import java.util.stream.DoubleStream;

/**
 * A weighted sum of two shortest decimals without big numbers. It carries each term as a double
 * plus a small correction, about 100 bits in all, and answers only where the remaining error cannot
 * change the rounding. So an answer has the same bits as the exact sum, rounded once.
 */
final class FastSum {
  /** 1 to 1e22: the powers of ten that a double holds exactly. */
  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> power * 10).limit(23).toArray();

  // The corrections are under 2^-50 of the terms and are rounded a dozen times, each by 2^-53 of
  // themselves: the error is under 2^-99 of the terms. This leaves a margin of 2^9.
  private static final double ERROR_BOUND = 0x1p-90;

  private FastSum() {}

  /**
   * The double nearest to {@code (a * weightA + b * weightB) / divisor}, or NaN where only exact
   * arithmetic can tell. The weights and the positive divisor are whole numbers under 2^53.
   */
  static double of(double a, double weightA, double b, double weightB, double divisor) {
    double termA = a * weightA;
    double termB = b * weightB;
    double sum = termA + termB;
    double partB = sum - termA;
    double lostInSum = (termA - (sum - partB)) + (termB - partB);
    double lostInTerms = Math.fma(a, weightA, -termA) + Math.fma(b, weightB, -termB);
    double decimals = excess(a) * weightA + excess(b) * weightB;

    double quotient = sum / divisor;
    double remainder = Math.fma(-quotient, divisor, sum);
    double correction = (remainder + lostInSum + lostInTerms + decimals) / divisor;
    double error = (Math.abs(termA) + Math.abs(termB)) / divisor * ERROR_BOUND;
    double atLeast = quotient + (correction - error);
    double atMost = quotient + (correction + error);
    return atLeast == atMost ? atMost + 0.0 : Double.NaN;
  }

  /** The shortest decimal of a double minus that double; NaN from 2^53 or beyond 22 places. */
  private static double excess(double value) {
    double size = Math.abs(value);
    if (size >= 0x1p53) {
      return Double.NaN;
    }
    if (size == Math.rint(size)) {
      return 0;
    }
    // Most measurements have few digits. No two decimals of up to 15 digits share a double, so one
    // that reads back is the shortest.
    double millionths = Math.rint(size * 1e6);
    double excess =
        size < 1e9 && millionths / 1e6 == size
            ? excess(size, (long) millionths, 6)
            : excess(size, Decimals.written(size));
    return value < 0 ? -excess : excess;
  }

  private static double excess(double size, String decimal) {
    int mark = decimal.indexOf('E');
    int end = mark < 0 ? decimal.length() : mark;
    int point = decimal.indexOf('.');
    long digits = 0;
    for (int i = 0; i < end; i++) {
      if (i != point) {
        digits = digits * 10 + (decimal.charAt(i) - '0');
      }
    }
    int exponent = mark < 0 ? 0 : Integer.parseInt(decimal, mark + 1, decimal.length(), 10);
    int places = end - point - 1 - exponent;
    return places < POWERS.length ? excess(size, digits, places) : Double.NaN;
  }

  private static double excess(double size, long digits, int places) {
    double power = POWERS[places];
    double scaled = size * power;
    double lost = Math.fma(size, power, -scaled);
    // The digits can exceed 2^53, so the whole parts cancel as longs. Both steps are exact.
    double whole = Math.rint(scaled);
    double gap = (double) (digits - (long) whole) - (scaled - whole);
    return (gap - lost) / power;
  }
}
