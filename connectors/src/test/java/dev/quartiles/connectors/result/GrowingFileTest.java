package dev.quartiles.connectors.result;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quartiles.connectors.result.GrowingFile.Mark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GrowingFileTest {
  @TempDir Path folder;

  @Test
  void aNewRunStartsAnew() throws IOException {
    Path file = Files.writeString(folder.resolve("out"), "old\n");
    append(file, null, "new\n");
    assertThat(file).hasContent("new\n");
  }

  @Test
  void aRestoreDropsWhatCameAfterTheCheckpoint() throws IOException {
    Path file = folder.resolve("out");
    Mark checkpoint = append(file, null, "one\n");
    append(file, checkpoint, "two\nthr");
    append(file, checkpoint, "two\nthree\n");
    assertThat(file).hasContent("one\ntwo\nthree\n");
  }

  @Test
  void aRestoreNeverCutsAnotherFile() throws IOException {
    Mark checkpoint = append(folder.resolve("out"), null, "one\n");
    Path other = Files.writeString(folder.resolve("other"), "something else\n");
    append(other, checkpoint, "two\n");
    assertThat(other).hasContent("something else\ntwo\n");
  }

  private static Mark append(Path file, Mark from, String text) throws IOException {
    try (GrowingFile out = new GrowingFile(file, from)) {
      out.stream().write(text.getBytes(UTF_8));
      return out.checkpoint();
    }
  }
}
