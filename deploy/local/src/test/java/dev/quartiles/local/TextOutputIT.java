package dev.quartiles.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a run over a file prints, and where to. */
class TextOutputIT {
  @TempDir Path folder;

  @Test
  void resultsAndRejectsMatchTheirSchemas() throws Exception {
    String lines =
        """
        {"k":"a","t":"2026-01-05T10:00:00.25Z","value":0.1}
        {"t":"2026-01-05T10:00:00Z","value":-1.7e308}
        {"t":"2026-01-05T10:00:00Z","value":1.7e308}
        {"k":"a","t":"2026-01-05T10:00:00Z","value":"slow"}
        {"k":"a","t":"never","value":1}
        {"k":
        """;
    Path input = Files.writeString(folder.resolve("in.json"), lines);
    Path rejects = folder.resolve("rejects.json");
    String options =
        "--key k --time t --session-gap 500ms --zone Asia/Kolkata --method tukey,hf7"
            + " --percentiles 99.9 --whiskers";
    List<String> results =
        Call.run("run", "--input", input, "--rejects", rejects, List.of(options.split(" ")))
            .succeeded()
            .out()
            .lines()
            .toList();

    RecordSchema schema = new RecordSchema("result");
    assertThat(results).hasSize(4).first().asString().contains("\"iqr\":null");
    assertThat(schema.faults(results)).isEmpty();
    assertThat(schema.faults(List.of(results.get(0).replace("\"q1\"", "\"q0\"")))).hasSize(2);
    assertThat(Files.readAllLines(rejects)).hasSize(3);
    assertThat(new RecordSchema("reject").faults(Files.readAllLines(rejects))).isEmpty();
  }

  @Test
  void aClosedPipeEndsTheRunQuietly() throws Exception {
    Call.Ended ended = shell("{ run; echo \"exit $?\" >&2; } | head -n 1");

    assertThat(ended.out()).hasLineCount(1).startsWith("{\"key\":{\"key\":\"0\"}");
    assertThat(ended.err()).isEqualTo("exit 0\n");
  }

  @Test
  void aFullDiskIsNotMistakenForAClosedPipe() throws Exception {
    assumeTrue(Files.exists(Path.of("/dev/full")), "needs /dev/full");

    shell("run > /dev/full").failedWith(1, "Cannot write to standard output");
  }

  /** In the script, {@code run} prints more than a pipe holds. */
  private Call.Ended shell(String script) throws Exception {
    writeManyKeys();
    String run = "run() { \"$0\" run --input in.csv --key key; }; ";
    try (Launch shell = new Launch(folder, Map.of(), "sh", "-c", run + script, Launch.LAUNCHER)) {
      return shell.awaitEnd();
    }
  }

  private void writeManyKeys() throws IOException {
    Stream<String> rows = IntStream.range(0, 3000).mapToObj(i -> i + "," + i);
    Files.write(folder.resolve("in.csv"), Stream.concat(Stream.of("key,value"), rows).toList());
  }
}
