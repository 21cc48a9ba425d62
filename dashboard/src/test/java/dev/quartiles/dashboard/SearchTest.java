package dev.quartiles.dashboard;

import static dev.quartiles.dashboard.Samples.MINUTE;
import static dev.quartiles.dashboard.Samples.box;
import static dev.quartiles.dashboard.Samples.end;
import static dev.quartiles.dashboard.Samples.json;
import static dev.quartiles.dashboard.Samples.with;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

/** Finding an incident: the orders of keys, and ranges of time. */
class SearchTest {
  private final ResultStore store = new ResultStore(Caps.DEFAULT);

  @Test
  void aChangeCountsInProportionToTheKeysUsualSpread() {
    add("slow", 200, minute -> 900);
    add("restless", 200, minute -> minute % 2 == 0 ? 100 : 700);
    add("rose", 200, minute -> minute < 197 ? 30 : 150);
    add("fell", 200, minute -> minute < 197 ? 30 : 10);
    add("recovered", 200, minute -> minute / 10 == 5 ? 300 : 30);
    add("gone", 20, minute -> minute < 17 ? 30 : 150);
    add("new", 1, minute -> 5000);

    assertThat(keys("sort=change")).startsWith("rose", "fell").endsWith("new");
    assertThat(keys("sort=change&to=" + end(52))).startsWith("recovered");
    assertThat(keys("sort=peak")).startsWith("rose");
    assertThat(keys("sort=peak&last=" + 200 * MINUTE)).startsWith("recovered");
    assertThat(keys("sort=peak&from=" + end(50) + "&to=" + end(55))).startsWith("recovered");
  }

  @Test
  void aKeyThatNeverVariedOrWasZeroHasAFiniteChange() {
    add("zero", 9, minute -> 0);
    add("woke", 9, minute -> minute < 8 ? 0 : 1e300);
    View view = view("sort=change");
    assertThat(keys("sort=change")).containsExactly("woke", "zero");
    assertThat(view.trends().overview())
        .extracting(strip -> strip.change().score())
        .containsExactly(100.0, 0.0);
  }

  @Test
  void keysAreOrderedByAnyPercentileAndByOutliers() {
    String tails =
        """
        "percentiles":{"99.9":%s},"percentile_method":"hf7",\
        "whisker_low":0,"whisker_high":1,"outliers_low":%s,"outliers_high":2\
        """;
    add(json("a", 0, 3));
    add(with(json("b", 0, 2), tails.formatted(10, 5)));
    add(with(json("c", 0, 1), tails.formatted(20, 0)));
    assertThat(keys("sort=p99.90")).containsExactly("c", "b", "a");
    assertThat(keys("sort=outliers")).containsExactly("b", "c", "a");
    assertThat(keys("sort=p50")).containsExactly("a", "b", "c");
  }

  @Test
  void aRangeChoosesTheWindowsAndWhenKeysAreCompared() {
    add("a", 300, minute -> minute);
    View view = view("from=" + end(99) + "&to=" + end(199));
    assertThat(view.history()).hasSize(100);
    assertThat(view.history().get(0).window().end()).isEqualTo(end(100));
    assertThat(view.byKey().get(0).window().end()).isEqualTo(end(199));
    assertThat(view("").trends().range()).isEqualTo(new Range(end(239), end(299)));
    assertThat(view("to=" + end(-9)).history()).isEmpty();
  }

  @Test
  void theOverviewOfALongRangeKeepsASingleOddWindow() {
    add("a", 1440, minute -> minute == 700 ? 150 : 30);
    List<Trends.Cell> cells = view("windows=1440").trends().overview().get(0).cells();
    assertThat(cells).hasSize(120);
    assertThat(cells)
        .filteredOn(cell -> cell.deviation() > 1)
        .containsExactly(new Trends.Cell(end(695), end(707), 8));
  }

  private void add(String key, int minutes, IntToDoubleFunction median) {
    for (int minute = 0; minute < minutes; minute++) {
      add(box(key, end(minute - 1), end(minute), median.applyAsDouble(minute)));
    }
  }

  private void add(String record) {
    store.accept(Samples.parsed(record), ResultStore.TIMELESS, 0);
  }

  private View view(String query) {
    return store.query(all -> View.of(all, Selection.parse(query), true));
  }

  private List<String> keys(String query) {
    return view(query).byKey().stream().map(point -> point.series().key().get("service")).toList();
  }
}
