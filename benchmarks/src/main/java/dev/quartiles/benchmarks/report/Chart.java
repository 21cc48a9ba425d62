package dev.quartiles.benchmarks.report;

import java.util.List;
import java.util.Locale;

/** Ratios as bars on a logarithmic axis: right of 1 where we are faster, left where we are not. */
public final class Chart {
  private static final int WIDTH = 760;
  private static final int MARGIN = 20;
  private static final int PEER_X = 150;
  // With room on both sides for the number at the end of a bar.
  private static final int PLOT_LEFT = 300;
  private static final int PLOT_RIGHT = WIDTH - 70;
  private static final int TOP = 88;
  private static final int ROW = 22;
  private static final int GROUP_GAP = 14;

  // Blue and orange stay apart for the colour-blind; the white ground suits dark pages too.
  private static final String STYLE =
      """
      <style>
      text { font: 13px system-ui, sans-serif; fill: #1f2328 }
      .title { font-size: 16px; font-weight: 600 } .workload { font-weight: 600 }
      .note { font-size: 12px; fill: #59636e }
      .grid { stroke: #e4e8ec } .level, .range { stroke: #1f2328 }
      .faster { fill: #4c8fd6 } .slower { fill: #eb9b4b }
      </style>
      <rect width="100%" height="100%" fill="#fff"/>
      """;

  private final StringBuilder svg = new StringBuilder();
  // The ends of the axis, as powers of two.
  private final int least;
  private final int most;

  private Chart(List<Comparison> all) {
    double low = all.stream().mapToDouble(c -> c.ratio().low()).reduce(0.5, Math::min);
    double high = all.stream().mapToDouble(c -> c.ratio().high()).reduce(2, Math::max);
    least = (int) Math.floor(log2(low));
    most = (int) Math.ceil(log2(high));
  }

  /** An SVG document with one bar for each comparison, in their order. */
  public static String of(List<Comparison> comparisons) {
    return new Chart(comparisons).draw(comparisons);
  }

  private String draw(List<Comparison> all) {
    int[] rows = new int[all.size()];
    int bottom = TOP - GROUP_GAP;
    for (int i = 0; i < rows.length; i++) {
      bottom += startsGroup(all, i) ? GROUP_GAP : 0;
      rows[i] = bottom + ROW / 2;
      bottom += ROW;
    }
    add(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %1$d %2$d\" role=\"img\">",
        WIDTH, bottom + MARGIN);
    add("<title>The speed of Quartiles relative to its peers</title>");
    svg.append(STYLE);
    text("title", MARGIN, 26, "start", "How many times as fast Quartiles is as each peer");
    text("note", MARGIN, 46, "start", "Medians on equal input; a thin line spans all rounds.");
    for (int power = least; power <= most; power++) {
      double x = position(Math.scalb(1.0, power));
      line("grid", x, TOP - 6, x, bottom + 4);
      text("note", x, TOP - 16, "middle", power < 0 ? "1/" + (1L << -power) : (1L << power) + "×");
    }
    for (int i = 0; i < rows.length; i++) {
      if (startsGroup(all, i)) {
        text("workload", MARGIN, rows[i], "start", all.get(i).workload());
      }
      bar(all.get(i), rows[i]);
    }
    line("level", position(1), TOP - 6, position(1), bottom + 4);
    return svg.append("</svg>\n").toString();
  }

  private static boolean startsGroup(List<Comparison> all, int i) {
    return i == 0 || !all.get(i).workload().equals(all.get(i - 1).workload());
  }

  private void bar(Comparison comparison, int y) {
    Spread ratio = comparison.ratio();
    boolean faster = ratio.median() >= 1;
    double end = position(ratio.median());
    text("peer", PEER_X, y, "start", comparison.peer());
    add(
        "<rect class=\"%s\" x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"14\"/>",
        faster ? "faster" : "slower",
        Math.min(end, position(1)),
        y - 7,
        Math.abs(end - position(1)));
    line("range", position(ratio.low()), y, position(ratio.high()), y);
    double x = faster ? position(ratio.high()) + 6 : position(ratio.low()) - 6;
    String label = String.format(Locale.ROOT, faster ? "%.1f×" : "%.2f×", ratio.median());
    text("ratio", x, y, faster ? "start" : "end", label);
  }

  private double position(double ratio) {
    return PLOT_LEFT + (log2(ratio) - least) / (most - least) * (PLOT_RIGHT - PLOT_LEFT);
  }

  private static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }

  private void line(String style, double x1, int y1, double x2, int y2) {
    add("<line class=\"%s\" x1=\"%.1f\" y1=\"%d\" x2=\"%.1f\" y2=\"%d\"/>", style, x1, y1, x2, y2);
  }

  private void text(String style, double x, int middle, String anchor, String text) {
    add(
        "<text class=\"%s\" x=\"%.1f\" y=\"%d\" text-anchor=\"%s\">%s</text>",
        style, x, middle + 4, anchor, text.replace("&", "&amp;").replace("<", "&lt;"));
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation is not worth a dependency
  private void add(String element, Object... values) {
    svg.append(String.format(Locale.ROOT, element, values)).append('\n');
  }
}
