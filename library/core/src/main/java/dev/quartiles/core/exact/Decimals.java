package dev.quartiles.core.exact;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;

/** The shortest decimal that reads back as a given double: what that double stands for. */
public final class Decimals {
  // Above this every double has two significant digits of its own, so a second digit that the
  // writer adds is 0. Below it the writer prefers 4.9E-324 to the shorter 5E-324.
  private static final double COARSE = 1e-321;
  private static final int PLACES = 6;
  private static final double MILLION = 1e6;
  private static final MathContext ONE_DIGIT = new MathContext(1);

  private Decimals() {}

  /**
   * A result as JSON text: {@code 5}, {@code 0.15}, {@code 1.5e308}. A double has an exponent below
   * 1e-6, and from 1e16, where padding with zeros would suggest digits that it does not have. An
   * infinite one is {@code null}. A {@code BigDecimal} prints in full.
   */
  public static String shortest(Number number) {
    if (number instanceof BigDecimal exact) {
      return exact.stripTrailingZeros().toPlainString();
    }
    if (number instanceof Long) {
      return number.toString();
    }
    double value = number.doubleValue();
    double size = Math.abs(value);
    if (!Double.isFinite(value)) {
      return "null";
    }
    if (size < 0x1p53 && value == Math.rint(value)) {
      return Long.toString((long) value);
    }
    if (size >= 1e-3 && size < 1e7) {
      double millionths = Math.rint(size * MILLION);
      return millionths / MILLION == size
          ? ofMillionths((long) millionths, value < 0)
          : written(value);
    }
    BigDecimal decimal = of(value).stripTrailingZeros();
    if (size >= 1e-6 && size < 1e16) {
      return decimal.toPlainString();
    }
    int exponent = decimal.precision() - decimal.scale() - 1;
    return decimal.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** The shortest decimal of a finite double; of several as short, the closest. */
  static BigDecimal of(double value) {
    if (Math.abs(value) < COARSE) {
      BigDecimal rounded = new BigDecimal(value).round(ONE_DIGIT);
      if (rounded.doubleValue() == value) {
        return rounded;
      }
    }
    return new BigDecimal(written(value));
  }

  /**
   * No two decimals of up to 15 digits read back as the same double, so one that does is the
   * shortest. Most results are such, and need no search for their digits.
   */
  private static String ofMillionths(long millionths, boolean negative) {
    char[] text = new char[16];
    int start = text.length;
    long rest = millionths;
    for (int place = -PLACES; rest > 0 || place <= 0; place++, rest /= 10) {
      if (place == 0) {
        text[--start] = '.';
      }
      text[--start] = (char) ('0' + rest % 10);
    }
    if (negative) {
      text[--start] = '-';
    }
    int end = text.length;
    while (text[end - 1] == '0') {
      end--;
    }
    return new String(text, start, end - start);
  }

  /** In the format of {@link Double#toString}, which before Java 19 can add needless digits. */
  private static String written(double value) {
    return NumberOutput.toString(value, true);
  }
}
