package dev.quartiles.local.demo;

import dev.quartiles.connectors.result.Result;
import dev.quartiles.core.Summary;
import dev.quartiles.core.Whiskers;
import dev.quartiles.core.exact.Decimals;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Draws the results of one window as a table, with a box plot on a log scale in each row. */
final class BoxPlots {
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm:ss").withZone(ZoneOffset.UTC);
  private static final String ROW = "%-9s %6s %9s %9s %9s %10s  %s";
  private static final int COLUMNS_PER_DECADE = 10;
  private static final int WIDTH = 4 * COLUMNS_PER_DECADE; // from 1 ms to 10 s

  private BoxPlots() {}

  /** The results must have whiskers and the 99th percentile, and one must be the total. */
  static String draw(List<Result> window) {
    Result total = total(window);
    StringBuilder text = new StringBuilder();
    text.append(
        String.format(
            Locale.ROOT,
            "%n%s to %s UTC: %s of %,d requests%n",
            CLOCK.format(total.start()),
            CLOCK.format(total.end()),
            total.field(),
            total.summary().count()));
    String axis = "%-10s%-10s%-10s%s".formatted("1 ms", "10 ms", "100 ms", "1 s");
    text.append(ROW.formatted("service", "count", "q1", "median", "q3", "p99", axis)).append('\n');
    window.stream()
        .filter(result -> result.scope().rolledUp() == 0)
        .sorted(Comparator.comparing(Result::key))
        .forEach(result -> text.append(row(result.key(), result.summary())).append('\n'));
    return text.append(row("(all)", total.summary())).append('\n').toString();
  }

  /** The result over all services. */
  static Result total(List<Result> window) {
    return window.stream().filter(result -> result.scope().rolledUp() > 0).findAny().orElseThrow();
  }

  private static String row(String key, Summary summary) {
    return ROW.formatted(
        key,
        summary.count(),
        Decimals.shortest(summary.q1()),
        Decimals.shortest(summary.median()),
        Decimals.shortest(summary.q3()),
        Decimals.shortest(Objects.requireNonNull(summary.percentiles().get("99"))),
        plot(summary));
  }

  private static String plot(Summary summary) {
    Whiskers whiskers = Objects.requireNonNull(summary.whiskers());
    char[] cells = new char[WIDTH];
    Arrays.fill(cells, ' ');
    fill(cells, summary.min(), summary.max(), '·');
    fill(cells, whiskers.low(), whiskers.high(), '─');
    cells[column(whiskers.low())] = '├';
    cells[column(whiskers.high())] = '┤';
    fill(cells, summary.q1(), summary.q3(), '▒');
    cells[column(summary.median())] = '█';
    return new String(cells).stripTrailing();
  }

  private static void fill(char[] cells, Number from, Number to, char sign) {
    Arrays.fill(cells, column(from), column(to) + 1, sign);
  }

  private static int column(Number millis) {
    long column = Math.round(Math.log10(millis.doubleValue()) * COLUMNS_PER_DECADE);
    return (int) Math.max(0, Math.min(WIDTH - 1, column));
  }
}
