package dev.quartiles.local.broker;

import java.time.Duration;
import java.util.concurrent.Callable;

/** Waits for a condition, patiently enough for a loaded machine. */
final class Await {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private Await() {}

  static void until(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.call()) {
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError("Waited in vain until " + what);
      }
      Thread.sleep(50);
    }
  }
}
