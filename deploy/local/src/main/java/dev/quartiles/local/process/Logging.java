package dev.quartiles.local.process;

/** Decides whether Flink's and Kafka's logs are seen. */
public final class Logging {
  private static final String LEVEL = "quartiles.log.level"; // read by log4j2.properties
  private static final String PROVIDER = "log4j.provider";

  private Logging() {}

  /** Spares the start-up Log4j's full implementation, which would take long only to stay silent. */
  public static void silence() {
    if (!isOn()) {
      System.setProperty(PROVIDER, "org.apache.logging.log4j.simple.internal.SimpleProvider");
      System.setProperty("org.apache.logging.log4j.simplelog.level", "OFF");
    }
  }

  /** Has an effect only before the first logger is made. */
  public static void show() {
    System.clearProperty(PROVIDER);
    System.setProperty(LEVEL, System.getProperty(LEVEL, "info"));
  }

  /** Whether the user asked for logs, with {@code --verbose} or through {@code JAVA_OPTS}. */
  static boolean isOn() {
    return System.getProperty(LEVEL) != null
        || System.getProperty("log4j2.configurationFile") != null
        || System.getProperty("log4j.configurationFile") != null;
  }
}
