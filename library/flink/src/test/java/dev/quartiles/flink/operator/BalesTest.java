package dev.quartiles.flink.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartiles.core.runs.CodeBuffer;
import dev.quartiles.core.runs.Pile;
import dev.quartiles.core.runs.RankedValues;
import dev.quartiles.core.runs.RunPacker;
import dev.quartiles.core.runs.Weights;
import dev.quartiles.core.time.Length;
import dev.quartiles.flink.state.Piles;
import dev.quartiles.flink.state.Series;
import dev.quartiles.flink.state.Store;
import dev.quartiles.flink.state.TimeIndex;
import dev.quartiles.flink.state.TimeIndex.Range;
import dev.quartiles.flink.window.AlignedLayout;
import dev.quartiles.flink.window.Sizes;
import dev.quartiles.flink.window.Span;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Windows of 20,000 steps, and so bales of three widths. */
class BalesTest {
  private static final Series SERIES = Series.NONE;
  private static final int STEPS = 20_000;

  @AutoClose private Shelf shelf;
  private final RunPacker packer = new RunPacker();
  private Store store;
  private Piles piles;
  private Bales bales;

  @BeforeEach
  void open() throws Exception {
    shelf = new Shelf();
    store = shelf.store;
    piles = shelf.piles;
    var layout =
        AlignedLayout.sliding(Length.parse(STEPS + "ms"), Length.parse("1ms"), ZoneOffset.UTC);
    bales = new Bales(new Sizes(List.of(layout)), piles);
  }

  @ParameterizedTest(name = "values in every {0}th slice")
  @ValueSource(ints = {1, 7, 900})
  void aWindowReadsFewPilesHasEachValueOnceAndLeavesNothing(int sparseness) {
    var random = new SplittableRandom(sparseness);
    var weights = new TreeMap<Long, Long>();
    for (long time = -STEPS; time < STEPS; time += random.nextInt(1, 2 * sparseness)) {
      weights.put(time, 1L);
      add(time, 1);
    }
    for (long start = -STEPS; start < STEPS; start += random.nextInt(1, 900)) {
      deleteBefore(start);
      long late = start + random.nextInt(STEPS);
      weights.merge(late, 5L, Long::sum);
      add(late, 5);

      List<Pile> cover = cover(start);
      RankedValues values = piles.values(cover::forEach);
      assertThat(cover).hasSizeLessThan(128);
      assertThat(values.count()).isEqualTo(sum(weights, start, start + STEPS));
      assertThat(values.codesAt(new long[] {sum(weights, start, late) + 1})).containsExactly(late);
    }
    deleteBefore(3 * STEPS);

    assertThat(piles.storedBytes()).isZero();
    assertThat(shelf.harness.numKeyedStateEntries()).isZero();
  }

  @Test
  void anOverflowInsideABaleIsSeenAndEndsWithItsSlices() {
    for (long time = 0; time < 64; time++) {
      add(time, 1);
    }
    assertThat(cover(0)).hasSize(1);
    add(3, Long.MAX_VALUE - 10);
    assertThat(piles.values(cover(0)::forEach).count()).isEqualTo(Weights.OVERFLOW);
    assertThat(piles.values(cover(4)::forEach).count()).isEqualTo(60);
  }

  private List<Pile> cover(long start) {
    List<Pile> parts = new ArrayList<>();
    bales
        .cover(SERIES, new Span(start, start + STEPS), new TimeIndex(store, SERIES))
        .forEach(parts::add);
    return parts;
  }

  /** The value is the time. */
  private void add(long time, long weight) {
    Pile found = piles.find(SERIES, time);
    Pile pile = found == null ? new Pile() : found;
    if (found == null) {
      new TimeIndex(store, SERIES).add(new Range(time, time));
    }
    var buffer = new CodeBuffer(1);
    buffer.add(time, weight);
    packer.pack(
        buffer,
        run -> {
          bales.added(SERIES, time, run);
          piles.add(pile, run);
        });
    piles.put(SERIES, time, pile, found == null);
  }

  private void deleteBefore(long time) {
    var index = new TimeIndex(store, SERIES);
    for (Range slice : index.overlapping(-STEPS, time - 1)) {
      bales.deleting(SERIES, slice.first());
      piles.delete(Piles.address(SERIES, slice.first()), piles.get(SERIES, slice.first()));
      index.remove(slice);
    }
  }

  private static long sum(TreeMap<Long, Long> weights, long from, long to) {
    return weights.subMap(from, to).values().stream().mapToLong(weight -> weight).sum();
  }
}
