package dev.quartiles.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class MainTest {
  @Test
  void everyCommandHasHelpThatListsItsFlags() throws Exception {
    assertThat(Call.run("--help").succeeded().out())
        .contains("demo", "run", "broker", "cluster", "generate", "methods", "dashboard");
    for (CommandLine command : Main.commands().getSubcommands().values()) {
      assertThat(Call.run(command.getCommandName(), "--help").succeeded().out())
          .contains(command.getCommandSpec().optionsMap().keySet());
    }
  }

  @Test
  void theManualListsEveryFlagUnderItsCommand() throws Exception {
    String manual = Files.readString(Launch.ROOT.resolve("docs/options.md"));
    for (CommandLine command : Main.commands().getSubcommands().values()) {
      String heading = "\n## `" + command.getCommandName() + "`";
      assertThat(manual).contains(heading);
      String section = manual.substring(manual.indexOf(heading) + 1).split("\n## ")[0];
      command.getCommandSpec().options().stream()
          .map(option -> option.longestName())
          .filter(flag -> !flag.equals("--help") && !flag.equals("--verbose"))
          .forEach(flag -> assertThat(section).containsPattern("`" + flag + "[ `]"));
    }
  }

  @Test
  void wrongUsageIsExitTwoWithAWayForward() throws Exception {
    Call.run().failedWith(2, "Commands:");
    Call.run("generat").failedWith(2, "closest is generate", "quartiles --help");
    Call.run("run").failedWith(2, "--input");
    Call.run("cluster", "--port", "x").failedWith(2, "--port", "quartiles cluster --help");
    Call.run("demo", "--port", 1).failedWith(2, "--port", "--dashboard");
    for (String cap : new String[] {"--max-series", "--max-windows", "--max-memory"}) {
      Call.run("dashboard", "--input", "a", cap, 0).failedWith(2, cap);
    }
    Call.run("dashboard", "--input", "a", "--max-series", 200_000, "--max-memory", "10m")
        .failedWith(2, "--max-series 200000 needs 954m");
    Call.run("generate", "--rate", 0).failedWith(2, "--rate");
  }

  @Test
  void textInAnErrorCannotActOnTheTerminal() throws Exception {
    assertThat(Call.run("run", "--input", "a", "--zone", "\033[2J").err())
        .contains("\\u001b[2J")
        .doesNotContain("\033");
  }
}
