package dev.quartiles.local.broker;

import java.time.Duration;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;

/** Waits for a condition, patiently enough for a loaded machine. */
final class Await {
  private Await() {}

  static void until(String what, Callable<Boolean> condition) {
    Awaitility.await(what)
        .atMost(Duration.ofMinutes(3))
        .pollDelay(Duration.ZERO)
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .until(condition);
  }
}
