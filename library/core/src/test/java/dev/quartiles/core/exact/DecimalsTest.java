package dev.quartiles.core.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "5",
        "-2.5",
        "0.15",
        "-0.001",
        "10.000001",
        "9999999.999999",
        "-9999999.999999",
        "0.0012345",
        "0.000001",
        "1e-7",
        "12345678.9",
        "9007199254740994",
        "1e16",
        "2e23",
        "8.41e21",
        "-1.5e308",
        "5e-324",
        "1e-323",
        "1.5e-323",
        "0.30000000000000004"
      })
  void printsTheShortestForm(String text) {
    assertThat(Decimals.shortest(Double.parseDouble(text))).isEqualTo(text);
  }

  @Test
  void printsOnlyJson() {
    assertThat(Decimals.shortest(-0.0)).isEqualTo("0");
    assertThat(Decimals.shortest(Double.POSITIVE_INFINITY)).isEqualTo("null");
    assertThat(Decimals.shortest(new BigDecimal("1.20E+20"))).isEqualTo("120000000000000000000");
  }

  @Test
  void readsBackAndNoShorterDecimalDoes() {
    for (int seed = 0; seed < 20_000; seed++) {
      double value = Samples.draw(new SplittableRandom(seed), seed % Samples.KINDS);
      String text = Decimals.shortest(value);
      assertThat(Double.parseDouble(text)).as("seed %d", seed).isEqualTo(value);
      assertThat(new BigDecimal(text)).as("seed %d", seed).isEqualByComparingTo(Decimals.of(value));
      int digits = new BigDecimal(text).stripTrailingZeros().precision();
      if (digits > 1) {
        assertThat(value)
            .as("seed %d", seed)
            .isNotEqualTo(round(value, digits - 1, RoundingMode.FLOOR))
            .isNotEqualTo(round(value, digits - 1, RoundingMode.CEILING));
      }
    }
  }

  private static double round(double value, int digits, RoundingMode mode) {
    return new BigDecimal(value).round(new MathContext(digits, mode)).doubleValue();
  }
}
