package dev.quartiles.benchmarks.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartiles.connectors.decode.Formats;
import dev.quartiles.connectors.record.InputSpec;
import dev.quartiles.core.exact.Decimals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongFunction;

/** How the records of a topic are written. */
public enum Encoding {
  /** Just the key, the time and the value, in some 65 bytes and without compression. */
  FLAT_JSON,
  /** This and the following are {@link Events}, in batches that lz4 has compressed. */
  JSON,
  AVRO,
  PROTOBUF;

  /** The options that read such records. */
  public InputSpec.Builder options() throws IOException {
    InputSpec.Builder options = InputSpec.builder().needsTime(true).time("time");
    if (this == FLAT_JSON) {
      return options.keys(List.of("key"));
    }
    options.keys(List.of("service.name", "request.route")).values(List.of("latency_ms"));
    Path schema = Files.createTempFile("event-", this == AVRO ? ".avsc" : ".proto");
    try {
      return switch (this) {
        case AVRO -> options.avroSchema(Files.writeString(schema, Events.AVRO_SCHEMA));
        case PROTOBUF -> options.proto(Formats.readProto(Files.writeString(schema, Events.PROTO)));
        default -> options;
      };
    } finally {
      Files.delete(schema);
    }
  }

  /** Makes the record with each index. For use by one thread. */
  public LongFunction<byte[]> records(Traffic traffic) {
    Generator generator = new Generator(traffic);
    Events events = new Events(generator);
    return switch (this) {
      case FLAT_JSON ->
          i ->
              ("{\"key\":\""
                      + generator.key(i)
                      + "\",\"time\":"
                      + generator.time(i)
                      + ",\"value\":"
                      + Decimals.shortest(generator.value(i))
                      + "}")
                  .getBytes(UTF_8);
      case JSON -> i -> EventWriters.json(events.at(i));
      case AVRO -> i -> EventWriters.avro(events.at(i));
      case PROTOBUF -> i -> EventWriters.protobuf(events.at(i));
    };
  }
}
