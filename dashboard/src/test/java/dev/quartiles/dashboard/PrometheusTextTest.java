package dev.quartiles.dashboard;

import static dev.quartiles.dashboard.Samples.json;
import static dev.quartiles.dashboard.Samples.with;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrometheusTextTest {
  @Test
  void hasEachQuantileOnceAndEveryDigit() throws IOException {
    String record =
        with(
            json("a", 0, 5).replace("9000", "9007199254740993"),
            """
            "percentiles":{"99.9":8999,"99.90":8999,"75":1},"percentile_method":"hf1",\
            "whisker_low":0,"whisker_high":8000,"outliers_low":0,"outliers_high":1\
            """);
    assertThat(samples(Feed.State.LIVE, record))
        .isEqualTo(
            """
            quartiles_value{%1$s,quantile="0"} 0
            quartiles_value{%1$s,quantile="0.25"} 0.5
            quartiles_value{%1$s,quantile="0.5"} 5
            quartiles_value{%1$s,quantile="0.75"} 7000
            quartiles_value{%1$s,quantile="0.999"} 8999
            quartiles_value{%1$s,quantile="1"} 9007199254740993
            quartiles_window_values{%1$s} 7
            quartiles_window_end_timestamp_seconds{%1$s} 1767607260
            quartiles_whisker_low{%1$s} 0
            quartiles_whisker_high{%1$s} 8000
            quartiles_outliers_low{%1$s} 0
            quartiles_outliers_high{%1$s} 1
            """
                .formatted("service=\"a\",field=\"ms\",method=\"hf7\"")
                .lines()
                .toList());
  }

  @Test
  void hasNoResultsHalfwayThroughABacklog() throws IOException {
    assertThat(samples(Feed.State.LOADING, json("a", 0, 5))).isEmpty();
  }

  @Test
  void escapesLabelValues() throws IOException {
    String escaped = "a\\\"} 1\\nb\\\\"; // the same in JSON and in a label
    assertThat(samples(Feed.State.LIVE, json(escaped, 0, 5)))
        .hasSize(7)
        .allMatch(line -> line.contains("{service=\"" + escaped + "\","));
  }

  @Test
  void seriesThatPrometheusCannotTellApartAppearOnce() throws IOException {
    String older = json("a", 0, 1).replace("service", "@service");
    String newer = json("a", 1, 2).replace("\"service\"", "\"zone\":null,\"service\"");
    assertThat(samples(Feed.State.LIVE, newer, older))
        .filteredOn(line -> line.contains("\"0.5\""))
        .singleElement()
        .asString()
        .endsWith(" 2");
  }

  @ParameterizedTest
  @CsvSource({
    "service, service",
    "Ort, Ort",
    "data.tags.name, data_tags_name",
    "@header.x-id, header_x_id",
    "statusCode, status_code",
    "#3, key_3",
    "__name__, name",
    "東京, key",
    "method, key_method",
    "quantile, key_quantile",
    "instance, key_instance",
    "le, key_le"
  })
  void makesLabelNamesValid(String field, String label) {
    assertThat(Labels.names(List.of(field))).containsEntry(field, label);
  }

  @Test
  void aValidNameWinsACollision() {
    assertThat(Labels.names(List.of("a.b", "a-b", "a_b", "a_b_2")))
        .isEqualTo(Map.of("a_b", "a_b", "a_b_2", "a_b_2", "a-b", "a_b_3", "a.b", "a_b_4"));
  }

  private static List<String> samples(Feed.State state, String... records) throws IOException {
    ResultStore store = new ResultStore(Caps.DEFAULT);
    for (String record : records) {
      store.accept(Samples.parsed(record), ResultStore.TIMELESS);
    }
    StringWriter text = new StringWriter();
    PrometheusText.write(store, state, Samples.end(1), text);
    return text.toString()
        .lines()
        .filter(line -> !line.matches("(#|quartiles_dashboard).*"))
        .toList();
  }
}
