package dev.quartiles.connectors.record;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Where a record came from: a Kafka offset, or the line of a file on which it starts, counted from
 * 1. The components of the other kind are null and -1.
 */
public record Origin(
    @Nullable String topic, int partition, long offset, @Nullable String file, long line)
    implements Serializable {

  public static Origin kafka(String topic, int partition, long offset) {
    return new Origin(topic, partition, offset, null, -1);
  }

  public static Origin file(String file, long line) {
    return new Origin(null, -1, -1, file, line);
  }

  public boolean isKafka() {
    return topic != null;
  }

  @Override
  public String toString() {
    return isKafka()
        ? topic + " partition " + partition + " offset " + offset
        : file + " line " + line;
  }
}
