package dev.quartiles.dashboard;

import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.HOURS;
import static java.time.temporal.ChronoUnit.MILLIS;
import static java.time.temporal.ChronoUnit.MINUTES;
import static java.time.temporal.ChronoUnit.MONTHS;
import static java.time.temporal.ChronoUnit.SECONDS;
import static java.time.temporal.ChronoUnit.WEEKS;
import static java.time.temporal.ChronoUnit.YEARS;

import dev.quartiles.connectors.result.Result;
import dev.quartiles.connectors.result.parse.ParsedResult;
import dev.quartiles.connectors.result.parse.ParsedResult.Identity;
import dev.quartiles.core.Whiskers;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The newest windows of one series, each in its latest revision. */
final class History {
  // Heap estimates, rounded up: a result with its times and boxed numbers, a map entry with its
  // strings, an empty series, and a BigDecimal without its digits.
  private static final int RESULT_BYTES = 800;
  private static final int ENTRY_BYTES = 160;
  private static final int SERIES_BYTES = 400;
  private static final int DECIMAL_BYTES = 80;

  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "ms", MILLIS, "s", SECONDS, "m", MINUTES, "h", HOURS, "d", DAYS, "w", WEEKS, "mo", MONTHS,
          "y", YEARS);
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,8}) ?(" + String.join("|", UNITS.keySet()) + ")");

  /**
   * Names a series. Keys are equal whatever the order of their fields.
   *
   * @param rolledUp the level: empty for a whole key, whether or not its job has a roll-up
   * @param size as it was typed; {@link #SINGLE_SIZE} if the job has only one
   */
  record Id(
      Map<String, @Nullable String> key,
      String field,
      String method,
      List<String> rolledUp,
      String size) {
    /** Not a duration, so no job's size has this name. */
    static final String SINGLE_SIZE = "single";

    static Id of(Identity identity) {
      return new Id(
          identity.key(),
          identity.field(),
          identity.method(),
          Objects.requireNonNullElse(identity.rolledUp(), List.of()),
          Objects.requireNonNullElse(identity.window(), SINGLE_SIZE));
    }

    boolean isGrandTotal() {
      return key.isEmpty() && !rolledUp.isEmpty();
    }
  }

  /** In epoch milliseconds. The window of a whole input is empty, and comes before all others. */
  record Window(long start, long end) {
    static final Comparator<Window> ORDER =
        Comparator.comparingLong(Window::end).thenComparingLong(Window::start);
    private static final Window WHOLE_INPUT = new Window(Long.MIN_VALUE, Long.MIN_VALUE);

    static Window of(Identity identity) {
      OffsetDateTime start = identity.start();
      OffsetDateTime end = identity.end();
      return start == null || end == null
          ? WHOLE_INPUT
          : new Window(start.toInstant().toEpochMilli(), end.toInstant().toEpochMilli());
    }

    boolean isWholeInput() {
      return equals(WHOLE_INPUT);
    }

    long length() {
      return end - start;
    }
  }

  /** A result, and when it was written in epoch milliseconds. */
  record Point(ParsedResult result, Window window, long written) {
    boolean isClosed() {
      return !result.timing().equals(Result.EARLY);
    }

    Id series() {
      return Id.of(result.identity());
    }
  }

  /** A closed result beats an early one of any revision, which a job started over leaves behind. */
  private static final Comparator<Point> TRUER =
      Comparator.comparing(Point::isClosed).thenComparingInt(point -> point.result().revision());

  private final Id id;
  private final NavigableMap<Window, Point> points = new TreeMap<>(Window.ORDER);
  private long bytes;

  History(Id id) {
    this.id = id;
    bytes = SERIES_BYTES + 2L * (id.field().length() + id.method().length() + id.size().length());
    id.rolledUp().forEach(name -> bytes += ENTRY_BYTES + 2L * name.length());
    id.key()
        .forEach(
            (name, text) ->
                bytes += ENTRY_BYTES + 2L * (name.length() + (text == null ? 0 : text.length())));
  }

  Id id() {
    return id;
  }

  int size() {
    return points.size();
  }

  long bytes() {
    return bytes;
  }

  void put(ParsedResult result, long written) {
    Point point = new Point(sharingKey(result), Window.of(result.identity()), written);
    Point known = points.get(point.window());
    if (known == null || TRUER.compare(point, known) >= 0) {
      remove(point.window());
      points.put(point.window(), point);
      bytes += bytes(point);
    }
  }

  /** Keeps one copy of the key for the series, not one for each result. */
  private ParsedResult sharingKey(ParsedResult result) {
    Identity own = result.identity();
    Identity shared =
        new Identity(
            id.key(),
            id.field(),
            own.rolledUp() == null ? null : id.rolledUp(),
            own.window() == null ? null : id.size(),
            own.start(),
            own.end(),
            id.method());
    return new ParsedResult(shared, result.summary(), result.timing(), result.revision(), false);
  }

  void remove(Window window) {
    Point removed = points.remove(window);
    if (removed != null) {
      bytes -= bytes(removed);
    }
  }

  /** Drops the oldest windows beyond the limit, but never the latest closed one. */
  int trimTo(int limit) {
    int excess = points.size() - limit;
    if (excess <= 0) {
      return 0;
    }
    Window spared = latest().window();
    points.keySet().stream()
        .filter(window -> !window.equals(spared))
        .limit(excess)
        .toList()
        .forEach(this::remove);
    return excess;
  }

  /** The latest closed window; while there is none, the one that will close first. */
  Point latest() {
    for (Point point : points.descendingMap().values()) {
      if (point.isClosed()) {
        return point;
      }
    }
    return points.firstEntry().getValue();
  }

  /** The last window that ends at this time or before it. */
  @Nullable Point endingBy(long time) {
    Map.Entry<Window, Point> entry = points.floorEntry(new Window(Long.MAX_VALUE, time));
    return entry == null ? null : entry.getValue();
  }

  /** The last {@code count} windows, oldest first. */
  List<Point> last(int count) {
    return points.values().stream().skip(Math.max(0, points.size() - count)).toList();
  }

  /** The sizes of these results, shortest first. */
  static List<String> sizes(Stream<Point> points) {
    Map<String, Long> lengths = new TreeMap<>();
    points.forEach(point -> lengths.merge(point.series().size(), fullLength(point), Math::max));
    return lengths.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** A cumulative window is shorter than its size says. */
  private static long fullLength(Point point) {
    Matcher size = SIZE.matcher(point.series().size());
    return size.matches()
        ? Long.parseLong(size.group(1))
            * UNITS.getOrDefault(size.group(2), MILLIS).getDuration().toMillis()
        : point.window().length();
  }

  private static long bytes(Point point) {
    var summary = point.result().summary();
    String percentileMethod = summary.percentileMethod();
    long size = RESULT_BYTES + 2L * summary.method().length();
    size += percentileMethod == null ? 0 : ENTRY_BYTES + 2L * percentileMethod.length();
    for (Map.Entry<String, Number> percentile : summary.percentiles().entrySet()) {
      size += ENTRY_BYTES + percentile.getKey().length() + beyondDoubles(percentile.getValue());
    }
    Whiskers whiskers = summary.whiskers();
    size += whiskers == null ? 0 : beyondDoubles(whiskers.low(), whiskers.high());
    return size
        + beyondDoubles(
            summary.min(),
            summary.q1(),
            summary.median(),
            summary.q3(),
            summary.max(),
            summary.iqr());
  }

  private static long beyondDoubles(Number... numbers) {
    long size = 0;
    for (Number number : numbers) {
      size += number instanceof BigDecimal decimal ? DECIMAL_BYTES + decimal.precision() : 0;
    }
    return size;
  }
}
