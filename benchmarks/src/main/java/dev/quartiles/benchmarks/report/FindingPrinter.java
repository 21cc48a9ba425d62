package dev.quartiles.benchmarks.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Prints findings as they come, as a table or as lines of JSON. */
public final class FindingPrinter {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String ROW = "%-16s %-14s %13s %9s %9s %7s  %s%n";
  // More would only be noise.
  private static final MathContext DIGITS = new MathContext(3);

  private final List<Comparison> comparisons = new ArrayList<>();
  private final PrintStream out;
  private final boolean json;

  public FindingPrinter(PrintStream out, boolean json) {
    this.out = out;
    this.json = json;
  }

  /** The comparisons in a file of JSON lines. Other lines of JSON are skipped. */
  public static List<Comparison> read(Path file) throws IOException {
    List<Comparison> found = new ArrayList<>();
    for (String text : Files.readAllLines(file)) {
      JsonNode line = JSON.readTree(text);
      if (line.has("ratio")) {
        double ratio = line.path("ratio").asDouble();
        Map<String, Double> figures = new LinkedHashMap<>();
        line.path("figures").forEachEntry((name, value) -> figures.put(name, value.asDouble()));
        found.add(
            new Comparison(
                line.path("workload").asText(),
                line.path("peer").asText(),
                new Spread(
                    line.path("ratio_low").asDouble(ratio),
                    ratio,
                    line.path("ratio_high").asDouble(ratio)),
                line.path("records").asLong(),
                line.path("our_million_per_second").asDouble(),
                line.path("peer_million_per_second").asDouble(),
                figures));
      }
    }
    return found;
  }

  public List<Comparison> comparisons() {
    return List.copyOf(comparisons);
  }

  public void add(Comparison comparison) {
    Spread ratio = comparison.ratio();
    ObjectNode line =
        JSON.createObjectNode()
            .put("workload", comparison.workload())
            .put("peer", comparison.peer())
            .put("ratio", rounded(ratio.median()))
            .put("ratio_low", rounded(ratio.low()))
            .put("ratio_high", rounded(ratio.high()))
            .put("records", comparison.records())
            .put("our_million_per_second", rounded(comparison.ourRate()))
            .put("peer_million_per_second", rounded(comparison.peerRate()));
    if (!json) {
      if (comparisons.isEmpty()) {
        out.printf(ROW, "Workload", "Peer", "Records", "Ours M/s", "Peer M/s", "Ratio", "Range");
      }
      out.printf(
          ROW,
          comparison.workload(),
          comparison.peer(),
          String.format(Locale.ROOT, "%,d", comparison.records()),
          rounded(comparison.ourRate()),
          rounded(comparison.peerRate()),
          rounded(ratio.median()),
          rounded(ratio.low()) + " to " + rounded(ratio.high()));
    }
    comparisons.add(comparison);
    finish(line, comparison.figures());
  }

  /** A measurement of our job alone. */
  public void addCase(String workload, String name, long records, Map<String, Double> figures) {
    if (!json) {
      out.printf(Locale.ROOT, "%-16s %-14s %,13d%n", workload, name, records);
    }
    finish(
        JSON.createObjectNode().put("workload", workload).put("case", name).put("records", records),
        figures);
  }

  /** Figures that were not observed are left out. */
  private void finish(ObjectNode line, Map<String, Double> figures) {
    figures.forEach(
        (name, value) -> {
          if (Double.isFinite(value)) {
            line.withObjectProperty("figures").put(name, rounded(value));
            if (!json) {
              out.printf("%19s%-26s %9s%n", "", name.replace('_', ' '), rounded(value));
            }
          }
        });
    if (json) {
      out.println(line);
    }
  }

  /** To three digits, or to a whole number where that has more. */
  private static BigDecimal rounded(double value) {
    BigDecimal digits =
        Math.abs(value) >= 100
            ? BigDecimal.valueOf(Math.round(value))
            : BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros();
    return digits.scale() < 0 ? digits.setScale(0) : digits;
  }
}
