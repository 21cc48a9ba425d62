package dev.quartiles.local;

import dev.quartiles.connectors.record.UsageException;
import dev.quartiles.core.Method;
import dev.quartiles.core.Statistics;
import dev.quartiles.core.Summary;
import dev.quartiles.core.exact.Decimals;
import dev.quartiles.core.exact.Definition;
import dev.quartiles.core.exact.Percent;
import dev.quartiles.core.exact.Rank;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code quartiles methods}: lists the methods, or shows why they disagree on some numbers. */
@Command(
    name = "methods",
    description = "Lists the quartile methods, or compares them side by side on your numbers.",
    modelTransformer = MethodsCommand.NegativeNumbers.class)
final class MethodsCommand implements Callable<Integer> {
  // A trailing comma lets a pasted list through. One inside could be a decimal mark.
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?,?");
  private static final int MAX_VALUES_SHOWN = 20;
  private static final String GAP = "  ";

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "NUMBER", description = "The values, in any order: 5.3 -2 1e3")
  private List<String> numbers = new ArrayList<>();

  @Override
  public Integer call() {
    double[] values =
        numbers.stream()
            .flatMap(argument -> Arrays.stream(argument.strip().split("\\s+", -1)))
            .mapToDouble(MethodsCommand::parse)
            .sorted()
            .toArray();
    PrintWriter out = spec.commandLine().getOut();
    if (values.length == 0) {
      list(out);
    } else {
      compare(values, out);
    }
    out.flush();
    return 0;
  }

  private static double parse(String text) {
    if (!NUMBER.matcher(text).matches()) {
      throw new UsageException(
          "'%s' is not a number. Put spaces between numbers, and use a point for decimals: 5.3 -2 1e3."
              .formatted(text.replaceAll("\\p{Cc}", "?")));
    }
    double value = Double.parseDouble(text.replace(",", ""));
    if (Double.isInfinite(value)) {
      throw new UsageException(text + " is too large. Give numbers between -1.7e308 and 1.7e308.");
    }
    return value;
  }

  private static void list(PrintWriter out) {
    List<Definition> all = List.of(Definition.values());
    print(
        out,
        column("Method", all, Definition::canonicalName),
        column("Gives", all, method -> method.definesPercentiles() ? "any p" : "quartiles"),
        column("Rank of the share p of n values", all, Definition::rule),
        column("Other names", all, method -> String.join(", ", method.aliases())));
    out.println();
    out.println("The default is hf7. Ranks count from 1; a fractional rank interpolates.");
    out.println("To compare the methods, add your numbers: quartiles methods 5.3 5.4 5.7 6.0 6.1");
  }

  private static void compare(double[] values, PrintWriter out) {
    List<Answer> all = Arrays.stream(Definition.values()).map(m -> Answer.of(m, values)).toList();
    out.println(describe(values));
    out.println();
    print(
        out,
        titled("", column("Method", all, answer -> answer.summary().method())),
        titled(
            "Ranks",
            decimals("Q1", all, answer -> text(answer.q1())),
            decimals("Median", all, answer -> text(answer.median())),
            decimals("Q3", all, answer -> text(answer.q3()))),
        titled(
            "Quartiles",
            decimals("Q1", all, answer -> Decimals.shortest(answer.summary().q1())),
            decimals("Median", all, answer -> Decimals.shortest(answer.summary().median())),
            decimals("Q3", all, answer -> Decimals.shortest(answer.summary().q3()))),
        titled(
            "Segments",
            column("Sizes", all, answer -> String.join(" ", answer.segments())),
            column("Equal", all, answer -> answer.hasEqualSegments() ? "yes" : "no")));
    long different = all.stream().map(Answer::quartiles).distinct().count();
    out.println();
    out.println(
        different == 1
            ? "All " + all.size() + " methods agree."
            : "The " + all.size() + " methods give " + different + " different answers.");
    out.println("Segments count the whole ranks below Q1, between the quartiles, and above Q3.");
  }

  private static String describe(double[] sorted) {
    int count = sorted.length;
    String shown =
        Arrays.stream(sorted)
            .limit(MAX_VALUES_SHOWN)
            .mapToObj(Decimals::shortest)
            .collect(Collectors.joining(" "));
    String rest = count > MAX_VALUES_SHOWN ? " ... " + Decimals.shortest(sorted[count - 1]) : "";
    return (count == 1 ? "1 value: " : count + " values, sorted: ") + shown + rest;
  }

  /** A rank as a decimal, or as {@code 2 11/12} where the decimal would not end. */
  private static String text(Rank rank) {
    BigInteger common = rank.numerator().gcd(rank.denominator());
    BigInteger top = rank.numerator().divide(common);
    BigInteger bottom = rank.denominator().divide(common);
    if (bottom.bitCount() > 1) {
      return rank.floor() + " " + top + "/" + bottom;
    }
    BigDecimal fraction = new BigDecimal(top).divide(new BigDecimal(bottom));
    return Decimals.shortest(fraction.add(BigDecimal.valueOf(rank.floor())));
  }

  // A column is a list of lines, all of one width, with its heading first.

  private static <T> List<String> column(String heading, List<T> rows, Function<T, String> cell) {
    List<String> lines = new ArrayList<>(List.of(heading));
    rows.forEach(row -> lines.add(cell.apply(row)));
    int width = lines.stream().mapToInt(String::length).max().orElseThrow();
    return lines.stream().map(line -> line + " ".repeat(width - line.length())).toList();
  }

  /** A column whose numbers line up on their decimal points. */
  private static <T> List<String> decimals(String heading, List<T> rows, Function<T, String> cell) {
    int widest = rows.stream().map(cell).mapToInt(MethodsCommand::wholePart).max().orElseThrow();
    return column(heading, rows, cell.andThen(text -> " ".repeat(widest - wholePart(text)) + text));
  }

  private static int wholePart(String number) {
    return number.split("[. e]", 2)[0].length();
  }

  @SafeVarargs
  private static List<String> titled(String title, List<String>... columns) {
    List<String> lines = beside(columns);
    return column(title, lines, line -> line + " ");
  }

  @SafeVarargs
  private static void print(PrintWriter out, List<String>... columns) {
    beside(columns).forEach(line -> out.println(line.stripTrailing()));
  }

  @SafeVarargs
  private static List<String> beside(List<String>... columns) {
    List<String> lines = new ArrayList<>(columns[0]);
    for (int c = 1; c < columns.length; c++) {
      for (int row = 0; row < lines.size(); row++) {
        lines.set(row, lines.get(row) + GAP + columns[c].get(row));
      }
    }
    return lines;
  }

  /** What one method makes of the values. */
  private record Answer(Rank q1, Rank median, Rank q3, Summary summary) {
    static Answer of(Definition method, double[] values) {
      return new Answer(
          method.rank(values.length, Percent.Q1),
          method.rank(values.length, Percent.MEDIAN),
          method.rank(values.length, Percent.Q3),
          Statistics.of(Method.named(method.canonicalName())).summarize(values).get(0));
    }

    List<Number> quartiles() {
      return List.of(summary.q1(), summary.median(), summary.q3());
    }

    List<String> segments() {
      long[] after = {0, q1.floor(), median.floor(), q3.floor()};
      long[] before = {q1.ceiling(), median.ceiling(), q3.ceiling(), summary.count() + 1};
      return IntStream.range(0, after.length)
          .mapToObj(i -> Long.toString(Math.max(0, before[i] - after[i] - 1)))
          .toList();
    }

    boolean hasEqualSegments() {
      return segments().stream().distinct().count() == 1;
    }
  }

  /** Lets "-2," and "-1 -2" through, which picocli would take for unknown options. */
  static final class NegativeNumbers implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      command.parser().unmatchedOptionsArePositionalParams(true);
      return command;
    }
  }
}
