package dev.quartiles.core.time;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A window size or step: a fixed time, or a number of days, weeks or months on the calendar. */
public record Length(long amount, Unit unit) implements Serializable {
  /** The milliseconds of 24 hours. */
  public static final long DAY = 86_400_000;

  private static final long MAX_MILLIS = 10_000 * 372 * DAY;
  private static final Pattern SYNTAX = Pattern.compile("(\\d{1,18}) ?([a-z]+)");
  private static final List<Suffix> SUFFIXES =
      List.of(
          new Suffix("y", 12, Unit.MONTHS),
          new Suffix("mo", 1, Unit.MONTHS),
          new Suffix("w", 1, Unit.WEEKS),
          new Suffix("d", 1, Unit.DAYS),
          new Suffix("h", 3_600_000, Unit.MILLIS),
          new Suffix("m", 60_000, Unit.MILLIS),
          new Suffix("s", 1000, Unit.MILLIS),
          new Suffix("ms", 1, Unit.MILLIS));

  /** What a length counts. */
  public enum Unit {
    MILLIS(1),
    DAYS(DAY),
    WEEKS(7 * DAY),
    MONTHS(31 * DAY);

    private final long millis;

    Unit(long millis) {
      this.millis = millis;
    }
  }

  private record Suffix(String text, long factor, Unit unit) {}

  /** Parses text such as {@code 500ms} or {@code 1mo}. */
  public static Length parse(String text) {
    Matcher parts = SYNTAX.matcher(text.strip());
    if (parts.matches()) {
      for (Suffix suffix : SUFFIXES) {
        if (suffix.text.equals(parts.group(2))) {
          long amount = Long.parseLong(parts.group(1));
          if (amount == 0 || amount > MAX_MILLIS / suffix.factor / suffix.unit.millis) {
            throw outOfRange(text);
          }
          return new Length(amount * suffix.factor, suffix.unit);
        }
      }
    }
    throw new IllegalArgumentException(
        "'%s' is not a length of time. Write a whole number and one of ms, s, m, h, d, w, mo or y."
            .formatted(text));
  }

  /** A fixed length. */
  public static Length of(Duration duration) {
    if (duration.isNegative()
        || duration.isZero()
        || duration.compareTo(Duration.ofMillis(MAX_MILLIS)) > 0
        || !duration.equals(Duration.ofMillis(duration.toMillis()))) {
      throw outOfRange(duration);
    }
    return new Length(duration.toMillis(), Unit.MILLIS);
  }

  /** The length where a day has 24 hours and a month 31 days. */
  public long millis() {
    return amount * unit.millis;
  }

  /** The length where a month has 28 days. */
  public long leastMillis() {
    return unit == Unit.MONTHS ? amount * 28 * DAY : millis();
  }

  /** Whether the length is the same on any date. */
  public boolean isFixed() {
    return unit == Unit.MILLIS;
  }

  /** The shortest spelling, so that {@code 60s} and {@code 1m} read the same. */
  @Override
  public String toString() {
    Suffix suffix =
        SUFFIXES.stream()
            .filter(candidate -> candidate.unit == unit && amount % candidate.factor == 0)
            .findFirst()
            .orElseThrow();
    return amount / suffix.factor + suffix.text;
  }

  private static IllegalArgumentException outOfRange(Object length) {
    return new IllegalArgumentException(
        "The length %s is out of range. Use whole milliseconds, from 1ms to 10000y."
            .formatted(length));
  }
}
