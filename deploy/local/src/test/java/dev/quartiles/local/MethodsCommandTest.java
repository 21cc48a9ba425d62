package dev.quartiles.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quartiles.connectors.record.UsageException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class MethodsCommandTest {
  @Test
  void listsMethodsWithTheirOtherNames() {
    assertThat(run())
        .anyMatch(line -> line.startsWith("tukey quartiles") && line.endsWith("hinges, vining"))
        .anyMatch(line -> line.startsWith("hf6 any p p(n+1) excel-exc, minitab"));
  }

  @Test
  void showsTheExampleOfJoarder() {
    assertThat(run("6.6 5.3 5.4 5.7 6.0 6.1 6.2 6.3 6.4 6.5".split(" ")))
        .contains(
            "10 values, sorted: 5.3 5.4 5.7 6 6.1 6.2 6.3 6.4 6.5 6.6",
            "halving 3 5.5 8 5.7 6.15 6.4 2 2 2 2 yes",
            "hf6 2.75 5.5 8.25 5.625 6.15 6.425 2 3 3 2 no")
        .anyMatch(line -> line.startsWith("hf8 2 11/12 5.5 8 1/12 5.675 "));
  }

  @Test
  void takesNegativeNumbersAndPastedLists() {
    assertThat(run("-1.5", "-2e1,", "-.5", "-3, 4"))
        .contains("5 values, sorted: -20 -3 -1.5 -0.5 4");
  }

  @Test
  void methodsAgreeOnOneValue() {
    assertThat(run("7")).contains("hf9 1 1 1 7 7 7 0 0 0 0 yes", "All 18 methods agree.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"abc", "1,5", "NaN", "1e999", "0x10", "5d", "--tukey"})
  void namesWhatIsNotAUsableNumber(String text) {
    assertThatThrownBy(() -> run("1", text))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(text);
  }

  /** The lines printed, with runs of spaces as one. */
  private static List<String> run(String... arguments) {
    StringWriter out = new StringWriter();
    MethodsCommand command = new MethodsCommand();
    new CommandLine(command).setOut(new PrintWriter(out)).parseArgs(arguments);
    assertThat(command.call()).isZero();
    return out.toString().lines().map(line -> line.replaceAll(" +", " ")).toList();
  }
}
