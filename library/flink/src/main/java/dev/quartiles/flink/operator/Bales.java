package dev.quartiles.flink.operator;

import dev.quartiles.core.runs.Bulk;
import dev.quartiles.core.runs.Pile;
import dev.quartiles.core.runs.PileSource;
import dev.quartiles.core.runs.Run;
import dev.quartiles.flink.state.Address;
import dev.quartiles.flink.state.Piles;
import dev.quartiles.flink.state.Series;
import dev.quartiles.flink.state.TimeIndex;
import dev.quartiles.flink.state.TimeIndex.Range;
import dev.quartiles.flink.window.Sizes;
import dev.quartiles.flink.window.Span;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Lets a long window read few piles. A bale is a pile with a copy of the values of all slices that
 * start in a stretch of 16 steps, or 256, and so on, counted from the epoch. A window is then some
 * bales, with narrower ones towards its edges and single slices at them.
 *
 * <p>A bale is made when a window first needs it, takes every run that its slices take, and goes
 * with the first of them. The widths are part of the state format, since they tell where to look.
 */
final class Bales {
  private static final int FAN_OUT = 16;
  // A wider bale would lie inside too few windows to repay its making.
  private static final int MIN_BALES_PER_WINDOW = 3;
  private static final int MIN_PARTS = 4;

  private final Piles piles;
  private final long[] widths;

  Bales(Sizes layout, Piles piles) {
    this.piles = piles;
    widths =
        LongStream.iterate(
                FAN_OUT,
                steps -> steps * MIN_BALES_PER_WINDOW <= layout.stepCount(),
                steps -> steps * FAN_OUT)
            .map(steps -> steps * layout.stepMillis())
            .toArray();
  }

  /**
   * Slices and bales that together hold each of the window's values once. The first reading makes
   * the bales that are missing.
   */
  PileSource cover(Series series, Span window, TimeIndex index) {
    boolean[] first = {true};
    return action -> {
      new Walk(series, index, first[0], action)
          .over(widths.length - 1, window.start(), window.end());
      first[0] = false;
    };
  }

  /** Tells of a run that the slice at {@code start} takes. */
  void added(Series series, long start, Run run) {
    for (long width : widths) {
      piles.addToCopy(around(series, start, width), run);
    }
  }

  /** Tells of a slice that no window needs any more. */
  void deleting(Series series, long start) {
    for (long width : widths) {
      Address address = around(series, start, width);
      Pile bale = piles.find(address);
      if (bale != null) {
        piles.delete(address, bale);
      }
    }
  }

  private static Address around(Series series, long time, long width) {
    long start = time - Math.floorMod(time, width);
    return new Address(Address.Kind.BALE, series, start, start + width);
  }

  /** One reading of a series' piles, which may make the bales that it misses. */
  private final class Walk {
    private final Series series;
    private final TimeIndex index;
    private final boolean makes;
    private final Consumer<Pile> action;

    Walk(Series series, TimeIndex index, boolean makes, Consumer<Pile> action) {
      this.series = series;
      this.index = index;
      this.makes = makes;
      this.action = action;
    }

    /** Covers the slices that start from one time to before another, with bales up to a level. */
    Bulk over(int level, long from, long to) {
      Bulk bulk = Bulk.NONE;
      if (level < 0 || index.list(from, to - 1, MIN_PARTS).size() < MIN_PARTS) {
        for (Range slice : index.overlapping(from, to - 1)) {
          bulk = bulk.plus(take(piles.get(series, slice.first())));
        }
        return bulk;
      }
      for (long time = from; time < to; ) {
        Address stretch = around(series, time, widths[level]);
        long end = Math.min(stretch.end(), to);
        boolean inside = stretch.time() >= from && stretch.end() <= to;
        Bulk part = inside ? whole(level, stretch) : over(level - 1, time, end);
        bulk = bulk.plus(part);
        time = part.piles() > 0 ? end : nextSlice(end, to);
      }
      return bulk;
    }

    private Bulk whole(int level, Address stretch) {
      Pile bale = piles.find(stretch);
      if (bale == null && makes) {
        bale = make(level, stretch);
      }
      return bale == null ? parts(level, stretch, false, action) : take(bale);
    }

    private @Nullable Pile make(int level, Address stretch) {
      Bulk parts = parts(level, stretch, true, pile -> {});
      return parts.piles() >= MIN_PARTS && piles.gainsFromCopy(parts)
          ? piles.copy(reader -> parts(level, stretch, false, reader), stretch)
          : null;
    }

    private Bulk parts(int level, Address stretch, boolean making, Consumer<Pile> reader) {
      return new Walk(series, index, making, reader).over(level - 1, stretch.time(), stretch.end());
    }

    private Bulk take(Pile pile) {
      action.accept(pile);
      return Bulk.of(pile);
    }

    private long nextSlice(long time, long otherwise) {
      Range next = index.from(time);
      return next == null ? otherwise : next.first();
    }
  }
}
