package dev.quartiles.connectors.decode;

import static dev.quartiles.connectors.decode.TimeReader.NONE;

import java.text.Format;
import java.text.ParsePosition;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads times by the user's {@code DateTimeFormatter} pattern. */
final class TimePattern {
  private final String pattern;
  private final ZoneId zone;
  // Unlike the formatter itself, its Format view reports a mismatch without an exception.
  private final Format exact;
  private final Format anyWidth;

  TimePattern(String pattern, ZoneId zone) {
    this.pattern = pattern;
    this.zone = zone;
    exact = format(new DateTimeFormatterBuilder(), pattern);
    anyWidth = format(new DateTimeFormatterBuilder().parseLenient(), pattern);
  }

  /** Strict resolution refuses 30 February, and needs an era to go with {@code yyyy}. */
  private static Format format(DateTimeFormatterBuilder builder, String pattern) {
    return builder
        .parseCaseInsensitive()
        .appendPattern(pattern)
        .parseDefaulting(ChronoField.ERA, 1)
        .toFormatter(Locale.US)
        .withResolverStyle(ResolverStyle.STRICT)
        .toFormat();
  }

  long parse(String text) {
    long time = parse(exact, text, 0);
    // So that dd/MM/yyyy also reads 3/4/2025, but never 03/04/25 as the year 25.
    return time != NONE ? time : parse(anyWidth, text, 1000);
  }

  private long parse(Format format, String text, int firstYear) {
    ParsePosition position = new ParsePosition(0);
    if (!(format.parseObject(text, position) instanceof TemporalAccessor parsed)
        || position.getIndex() < text.length()) {
      return NONE;
    }
    LocalDate date = dateOf(parsed);
    LocalTime clock = clockOf(parsed);
    if (date == null || clock == null || date.getYear() < firstYear || date.getYear() > 9999) {
      return NONE;
    }
    if (parsed.isSupported(ChronoField.INSTANT_SECONDS)) {
      return parsed.getLong(ChronoField.INSTANT_SECONDS) * 1000
          + clock.get(ChronoField.MILLI_OF_SECOND);
    }
    ZoneOffset offset = parsed.query(TemporalQueries.offset());
    ZoneId named = offset != null ? offset : parsed.query(TemporalQueries.zoneId());
    return LocalDateTime.of(date, clock)
        .atZone(named != null ? named : zone)
        .toInstant()
        .toEpochMilli();
  }

  /** A year, or a year and a month, stands for its first day. */
  private static @Nullable LocalDate dateOf(TemporalAccessor parsed) {
    LocalDate date = parsed.query(TemporalQueries.localDate());
    if (date != null
        || !parsed.isSupported(ChronoField.YEAR)
        || parsed.isSupported(ChronoField.DAY_OF_MONTH)
        || parsed.isSupported(ChronoField.DAY_OF_WEEK)) {
      return date;
    }
    boolean hasMonth = parsed.isSupported(ChronoField.MONTH_OF_YEAR);
    long month = hasMonth ? parsed.getLong(ChronoField.MONTH_OF_YEAR) : 1;
    long year = parsed.getLong(ChronoField.YEAR);
    return month < 1 || month > 12 ? null : LocalDate.of((int) year, (int) month, 1);
  }

  /** Midnight if the pattern has no clock; null if it has parts of one that do not add up. */
  private static @Nullable LocalTime clockOf(TemporalAccessor parsed) {
    LocalTime clock = parsed.query(TemporalQueries.localTime());
    if (clock != null
        || parsed.isSupported(ChronoField.MINUTE_OF_HOUR)
        || parsed.isSupported(ChronoField.SECOND_OF_MINUTE)) {
      return clock;
    }
    if (!parsed.isSupported(ChronoField.HOUR_OF_DAY)) {
      return LocalTime.MIDNIGHT;
    }
    long hour = parsed.getLong(ChronoField.HOUR_OF_DAY);
    return hour < 0 || hour > 23 ? null : LocalTime.of((int) hour, 0);
  }

  @Override
  public String toString() {
    return Words.quote(pattern);
  }
}
