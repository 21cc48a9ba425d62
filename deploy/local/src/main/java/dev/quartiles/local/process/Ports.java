package dev.quartiles.local.process;

import dev.quartiles.connectors.record.UsageException;

/** The {@code --port} of the commands that listen. */
public final class Ports {
  private Ports() {}

  /** Refuses what is no port. Zero stands for any free one. */
  public static void check(int port) {
    if (port < 0 || port > 65_535) {
      throw new UsageException("--port must be from 0 to 65535, not " + port + ".");
    }
  }
}
