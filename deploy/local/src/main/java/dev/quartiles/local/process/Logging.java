package dev.quartiles.local.process;

/** Decides whether Flink's and Kafka's logs are seen. */
public final class Logging {
  private static final String LEVEL = "quartiles.log.level"; // read by log4j2.properties

  private Logging() {}

  /** Has an effect only before the first logger is made. */
  public static void start(boolean verbose) {
    if (verbose) {
      System.setProperty(LEVEL, System.getProperty(LEVEL, "info"));
    } else if (!isOn()) {
      // Log4j's full implementation takes a good part of the start-up only to stay silent.
      System.setProperty(
          "log4j.provider", "org.apache.logging.log4j.simple.internal.SimpleProvider");
      System.setProperty("org.apache.logging.log4j.simplelog.level", "OFF");
    }
  }

  /** Whether the user asked for logs, with {@code --verbose} or through {@code JAVA_OPTS}. */
  static boolean isOn() {
    return System.getProperty(LEVEL) != null
        || System.getProperty("log4j2.configurationFile") != null
        || System.getProperty("log4j.configurationFile") != null;
  }
}
