package dev.quartiles.flink.operator;

import dev.quartiles.core.runs.Pile;
import dev.quartiles.core.runs.Run;
import dev.quartiles.flink.state.Piles;
import dev.quartiles.flink.state.Series;
import dev.quartiles.flink.state.Store;
import dev.quartiles.flink.state.TimeIndex;
import dev.quartiles.flink.state.TimeIndex.Range;
import dev.quartiles.flink.window.AlignedLayout;
import dev.quartiles.flink.window.Sizes;
import dev.quartiles.flink.window.Span;
import java.util.List;
import java.util.function.Consumer;

/**
 * The piles of slices. Where windows share slices, this keeps a series' index, bales and cursors in
 * step with them.
 *
 * <p>Under several tumbling sizes, slices that no open window tells apart are joined: a closed
 * minute becomes part of its hour's pile. That copies no large run, and leaves a series a pile for
 * each size.
 */
final class Slices {
  private final Store store;
  private final Piles piles;
  private final boolean indexed;
  private final boolean joins;
  private final Bales bales;
  private final List<Cursors> cursorsBySize;

  Slices(Plan plan, Sizes sizes, Store store, Piles piles) {
    this.store = store;
    this.piles = piles;
    indexed = sizes.sharesSlices();
    joins = !sizes.overlaps();
    bales = new Bales(sizes, piles);
    // Each size gets room in proportion to what its windows hold.
    long steps = sizes.each().stream().mapToLong(AlignedLayout::stepCount).sum();
    cursorsBySize =
        sizes.each().stream()
            .map(AlignedLayout::stepCount)
            .map(own -> new Cursors(piles, bales, own, plan.cursorBytes() * own / steps))
            .toList();
  }

  /** Adds runs to the slice that starts at a time, and returns whether its pile is new. */
  boolean add(Series series, long start, Consumer<Consumer<Run>> runs) {
    Pile found = piles.find(series, start);
    Pile pile = found == null ? new Pile() : found;
    if (found == null && indexed) {
      index(series).add(new Range(start, start));
      cursorsBySize.forEach(cursors -> cursors.addedPile(series, start));
    }
    runs.accept(
        run -> {
          cursorsBySize.forEach(cursors -> cursors.added(series, start, run));
          bales.added(series, start, run);
          piles.add(pile, run);
        });
    piles.put(series, start, pile, found == null);
    return found == null;
  }

  /** Whether any of the series' piles starts in a tumbling window. */
  boolean hasPile(Series series, Span window) {
    if (!indexed) {
      return piles.find(series, window.start()) != null;
    }
    Range first = piles.mayStartFrom(window.start()) ? index(series).from(window.start()) : null;
    return first != null && first.first() < window.end();
  }

  TimeIndex index(Series series) {
    return new TimeIndex(store, series);
  }

  /** What gives the values of the windows of one size. */
  Cursors cursors(int size) {
    return cursorsBySize.get(size);
  }

  /**
   * Tidies up once all windows that end by a time have closed.
   *
   * @param open for each size, the first window that ends later
   */
  void retire(Series series, TimeIndex index, long time, List<Span> open) {
    long needed = time;
    for (Span window : open) {
      needed = Math.min(needed, window.start());
    }
    for (Range slice : index.overlapping(Long.MIN_VALUE, (joins ? time : needed) - 1)) {
      if (slice.first() < needed) {
        delete(series, slice.first());
        index.remove(slice);
      } else {
        join(series, index, slice, latestStart(open, slice.first()));
      }
    }
  }

  private static long latestStart(List<Span> windows, long upTo) {
    long latest = Long.MIN_VALUE;
    for (Span window : windows) {
      latest = window.start() <= upTo ? Math.max(latest, window.start()) : latest;
    }
    return latest;
  }

  private void join(Series series, TimeIndex index, Range slice, long start) {
    if (start == slice.first()) {
      return;
    }
    Pile pile = piles.get(series, slice.first());
    piles.remove(series, slice.first());
    index.remove(slice);
    Pile earlier = piles.find(series, start);
    if (earlier == null) {
      index.add(new Range(start, start));
      piles.put(series, start, pile, true);
    } else {
      piles.join(earlier, pile);
      piles.put(series, start, earlier, false);
    }
  }

  private void delete(Series series, long start) {
    Pile pile = piles.get(series, start);
    cursorsBySize.forEach(cursors -> cursors.deleting(series, start, pile));
    bales.deleting(series, start);
    piles.delete(Piles.address(series, start), pile);
  }
}
