package dev.quartiles.local.cluster;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process that does not outlive this one, even if this one is killed outright. */
final class Child {
  /**
   * A shell that kills the child once its standard input ends, which is when this process does. The
   * child cannot watch for that itself, since it has none of our classes.
   */
  private static final String GUARD = "trap '' INT HUP TERM; read -r line; kill -9 \"$1\"";

  private static final int STOP_SECONDS = 5;

  private final Process process;
  private final Path log;

  private Child(Process process, Path log) {
    this.process = process;
    this.log = log;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // ending the guard cannot fail
  static Child start(List<String> command, Path log) throws IOException {
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(Redirect.appendTo(log.toFile()))
            .start();
    try {
      Process guard =
          new ProcessBuilder("sh", "-c", GUARD, "guard", String.valueOf(process.pid()))
              .redirectErrorStream(true)
              .redirectOutput(Redirect.DISCARD)
              .start();
      // Once the child is gone, its id may come to mean another process.
      process.onExit().thenRun(guard::destroyForcibly);
    } catch (IOException e) {
      process.destroyForcibly();
      throw e;
    }
    return new Child(process, log);
  }

  long pid() {
    return process.pid();
  }

  Path log() {
    return log;
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Asks the process to end. */
  void stop() {
    process.destroy();
  }

  /** Waits for a process that was asked to end, and kills it if it takes too long. */
  void awaitEnd() {
    process
        .onExit()
        .copy()
        .completeOnTimeout(process, STOP_SECONDS, TimeUnit.SECONDS)
        .join()
        .destroyForcibly()
        .onExit()
        .join();
  }
}
