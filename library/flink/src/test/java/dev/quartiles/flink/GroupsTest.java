package dev.quartiles.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * What several sizes and roll-ups cost, and what they pin. {@link GroupsModelTest} checks results.
 */
class GroupsTest {
  @Test
  void valuesAreStoredOnceForAllSizes() throws Exception {
    long oneSize = storedBytes(quartiles -> quartiles.window(Windows.tumbling("1d")));
    long threeSizes = storedBytes(quartiles -> quartiles.window(Windows.tumbling("1m,1h,1d")));

    assertThat(threeSizes).isBetween(oneSize * 9 / 10, oneSize * 11 / 10);
  }

  @Test
  void closedWindowsLeaveASeriesAPileForEachSize() throws Exception {
    try (var rig =
        new Rig((Rig.Grouped) quartiles -> quartiles.window(Windows.tumbling("1m,1h,1d")))) {
      for (int minute = 0; minute < 200; minute++) {
        rig.add("a", minute * 60_000L, minute);
        rig.advance(minute * 60_000L);
      }
      rig.flush();

      // A pile and a timer for each size, and the index.
      assertThat(rig.stateEntries()).isEqualTo(7);
    }
  }

  @Test
  void aRestoreMayOrderAndSpellSizesOtherwiseButNotChangeThemOrTheLevels() throws Exception {
    try (var rig = new Rig(totals("1m,1h"))) {
      rig.add("a", 0, 1);
      rig.restart(totals("60m,1m"), 1, Rig.Backend.HEAP);
      rig.advance(Long.MAX_VALUE);

      assertThat(rig.results)
          .extracting(r -> r.key() + " " + r.end().getEpochSecond())
          .containsExactlyInAnyOrder(
              new Group<>("a", 0, "1m") + " 60", new Group<>(null, 1, "1m") + " 60",
              new Group<>("a", 0, "60m") + " 3600", new Group<>(null, 1, "60m") + " 3600");
    }
    assertRefused(totals("1m,1d"), "window was 'tumbling 1m,1h' and is now 'tumbling 1m,1d'");
    assertRefused(
        quartiles -> totals("1m,1h").apply(quartiles).total(),
        "roll-up levels was '1' and is now '2'");
  }

  private static void assertRefused(Rig.Grouped changed, String message) throws Exception {
    try (var rig = new Rig(totals("1m,1h"))) {
      assertThatThrownBy(() -> rig.restart(changed, 1, Rig.Backend.HEAP))
          .hasStackTraceContaining(message);
    }
  }

  private static Rig.Grouped totals(String sizes) {
    return quartiles -> quartiles.window(Windows.tumbling(sizes)).total();
  }

  private static long storedBytes(Rig.Grouped settings) throws Exception {
    var random = new SplittableRandom(1);
    try (var rig = new Rig(settings)) {
      for (long minute = 0; minute < 90; minute++) {
        rig.add("a", minute * 60_000, random.doubles(1000).toArray());
        rig.flush();
        rig.advance(minute * 60_000);
      }
      return rig.snapshotBytes();
    }
  }
}
