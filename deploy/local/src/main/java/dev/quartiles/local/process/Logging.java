package dev.quartiles.local.process;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Decides whether Flink's and Kafka's logs are seen. Our own warnings always are. */
public final class Logging {
  private static final String LEVEL = "quartiles.log.level"; // read by log4j2.properties
  private static final String PROVIDER = "log4j.provider";

  /** Every subtask notices the same outage, each within seconds of the others. */
  private static final Duration REPEAT_AFTER = Duration.ofMinutes(1);

  /** The latest warnings from the log, with the {@code nanoTime} at which each was shown. */
  private static final Map<String, Long> SHOWN = new HashMap<>();

  private Logging() {}

  /** Spares the start-up Log4j's full implementation, which would take long only to say little. */
  public static void silence() {
    if (!isOn()) {
      System.setProperty(PROVIDER, WarningsOnly.class.getName());
      System.setProperty("org.apache.logging.log4j.simplelog.level", "OFF");
    }
  }

  /** Has an effect only before the first logger is made. */
  public static void show() {
    System.clearProperty(PROVIDER);
    System.setProperty(LEVEL, System.getProperty(LEVEL, "info"));
  }

  /** Shows a logged warning, unless the same one was shown a moment ago. */
  static synchronized void warn(String warning) {
    long now = System.nanoTime();
    SHOWN.values().removeIf(shown -> now - shown > REPEAT_AFTER.toNanos());
    if (SHOWN.putIfAbsent(warning, now) == null) {
      Terminal.say("Warning: " + warning);
    }
  }

  /** Whether this warning has just reached the terminal through the log. */
  public static synchronized boolean hasShown(String warning) {
    return SHOWN.containsKey(warning);
  }

  /** Whether the user asked for logs, with {@code --verbose} or through {@code JAVA_OPTS}. */
  static boolean isOn() {
    return System.getProperty(LEVEL) != null
        || System.getProperty("log4j2.configurationFile") != null
        || System.getProperty("log4j.configurationFile") != null;
  }
}
