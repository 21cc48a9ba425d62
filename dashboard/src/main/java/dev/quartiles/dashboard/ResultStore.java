package dev.quartiles.dashboard;

import dev.quartiles.connectors.result.parse.ParsedResult;
import dev.quartiles.connectors.result.parse.ParsedResult.Identity;
import dev.quartiles.dashboard.History.Point;
import dev.quartiles.dashboard.History.Window;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The results that the dashboard remembers, within its {@link Caps}. Safe for several threads. */
final class ResultStore {
  /** The time of writing of a result that never grows old by the clock: one from a file. */
  static final long TIMELESS = Long.MAX_VALUE;

  /** Prometheus's own patience with a silent series; it covers a checkpoint and a restart. */
  private static final long GRACE_MILLIS = Duration.ofMinutes(5).toMillis();

  /** The latest closed window and the open one. Short of memory beyond that, whole series go. */
  private static final int FEWEST_WINDOWS = 2;

  /** Running totals. Each {@code over} counts the results that one cap has cost. */
  record Counts(
      int series, long results, long foreign, long overSeries, long overWindows, long overBytes) {}

  private final Caps caps;

  /** In order of access, so the series that has been silent longest comes first. */
  private final Map<History.Id, History> series = new LinkedHashMap<>(16, 0.75f, true);

  /** The same by window size, since a longer one takes longer to go stale. */
  private final Map<String, Set<History>> bySize = new HashMap<>();

  private long bytes;
  private long results;
  private long foreign;
  private long overSeries;
  private long overWindows;
  private long overBytes;

  ResultStore(Caps caps) {
    this.caps = caps;
  }

  Caps caps() {
    return caps;
  }

  /** Takes a result or its retraction, written at the given epoch milliseconds. */
  synchronized void accept(ParsedResult result, long written) {
    if (result.retracted()) {
      retract(result.identity());
      return;
    }
    results++;
    History.Id id = History.Id.of(result.identity());
    History target = series.get(id);
    if (target != null) {
      bytes -= target.bytes();
    } else if (hasRoomFor(id, Window.of(result.identity()), written)) {
      target = new History(id);
      series.put(id, target);
    } else {
      overSeries++;
      return;
    }
    Set<History> ofSize = bySize.computeIfAbsent(id.size(), size -> new LinkedHashSet<>());
    ofSize.remove(target);
    ofSize.add(target);
    target.put(result, written);
    overWindows += target.trimTo(caps.windows());
    bytes += target.bytes();
    if (bytes > caps.bytes()) {
      freeMemory();
    }
  }

  synchronized void retract(Identity identity) {
    History target = series.get(History.Id.of(identity));
    if (target == null) {
      return;
    }
    bytes -= target.bytes();
    target.remove(Window.of(identity));
    if (target.size() == 0) {
      forget(target);
    } else {
      bytes += target.bytes();
    }
  }

  synchronized void countForeign() {
    foreign++;
  }

  /** Forgets everything, before the input is read again from its start. */
  synchronized void clear() {
    series.clear();
    bySize.clear();
    bytes = 0;
    results = 0;
    foreign = 0;
    overSeries = 0;
    overWindows = 0;
    overBytes = 0;
  }

  /**
   * A newcomer displaces only a stale series. Displacing the least recent one regardless would,
   * with more live keys than room, wipe every history once a window. Only a total over all keys
   * displaces a live one: it comes after its parts, and would never find room.
   */
  private boolean hasRoomFor(History.Id id, Window newcomer, long written) {
    if (series.size() < caps.series()) {
      return true;
    }
    Optional<History> displaced =
        bySize.values().stream()
            .map(ofSize -> ofSize.iterator().next())
            .filter(silent -> isStale(silent.latest(), newcomer.end(), written))
            .findFirst();
    if (displaced.isEmpty() && id.isGrandTotal()) {
      displaced = series.values().stream().filter(each -> !each.id().isGrandTotal()).findFirst();
    }
    displaced.ifPresent(each -> overSeries += drop(each));
    return displaced.isPresent();
  }

  /** Shortens the longest histories first, and frees a tenth more than it must, to run seldom. */
  private void freeMemory() {
    long goal = caps.bytes() - caps.bytes() / 10;
    int limit = series.values().stream().mapToInt(History::size).max().orElse(0);
    while (bytes > goal && limit > FEWEST_WINDOWS) {
      limit -= Math.max(1, limit / 10);
      for (History each : series.values()) {
        bytes -= each.bytes();
        overBytes += each.trimTo(limit);
        bytes += each.bytes();
      }
    }
    while (bytes > goal) {
      overBytes += drop(longestSilent());
    }
  }

  private History longestSilent() {
    return series.values().iterator().next();
  }

  private void forget(History gone) {
    series.remove(gone.id());
    bySize.computeIfPresent(
        gone.id().size(),
        (size, ofSize) -> ofSize.remove(gone) && ofSize.isEmpty() ? null : ofSize);
  }

  private int drop(History dropped) {
    forget(dropped);
    bytes -= dropped.bytes();
    return dropped.size();
  }

  /** The latest closed window of each series that is not stale at the given time. */
  synchronized List<Point> live(long now) {
    List<Point> closed = latestClosed();
    // One result dated in the future must not make all others look old.
    long newestEnd =
        Math.min(now, closed.stream().mapToLong(point -> point.window().end()).max().orElse(now));
    return closed.stream().filter(point -> !isStale(point, newestEnd, now)).toList();
  }

  /**
   * The shortest of the sizes that a job wrote when it last ran, however stale. A window with
   * values overlaps one of every other size, so a size that ends before the newest start is written
   * no more.
   */
  synchronized String shortestSize() {
    List<Point> sized =
        latestClosed().stream()
            .filter(point -> point.result().identity().window() != null)
            .toList();
    long newestStart =
        sized.stream().mapToLong(point -> point.window().start()).max().orElse(Long.MIN_VALUE);
    return History.sizes(sized.stream().filter(point -> point.window().end() > newestStart))
        .stream()
        .findFirst()
        .orElse(History.Id.SINGLE_SIZE);
  }

  private List<Point> latestClosed() {
    return series.values().stream().map(History::latest).filter(Point::isClosed).toList();
  }

  /** Whether two more windows are overdue, by the clock or beside the results of other series. */
  private static boolean isStale(Point latest, long newestEnd, long now) {
    Window window = latest.window();
    long patience = 2 * window.length() + GRACE_MILLIS;
    return (latest.written() != TIMELESS && latest.written() + patience < now)
        || (!window.isWholeInput() && window.end() + patience < newestEnd);
  }

  synchronized Counts counts() {
    return new Counts(series.size(), results, foreign, overSeries, overWindows, overBytes);
  }

  /** Runs a query while nothing changes. What it returns must hold no {@link History}. */
  synchronized <T> T query(Function<Collection<History>, T> query) {
    return query.apply(Collections.unmodifiableCollection(series.values()));
  }
}
