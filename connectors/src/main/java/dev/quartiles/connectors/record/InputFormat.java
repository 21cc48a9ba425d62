package dev.quartiles.connectors.record;

/** The values of {@code --input-format}. */
public enum InputFormat {
  JSON,
  CSV,
  AVRO
}
