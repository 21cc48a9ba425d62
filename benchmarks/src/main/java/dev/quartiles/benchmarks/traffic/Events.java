package dev.quartiles.benchmarks.traffic;

import dev.quartiles.connectors.record.Keys;
import java.time.Instant;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Traffic as a service logs it: nested, with ids that never repeat, escapes, some text beyond ASCII
 * and a member that only some events have. A job needs four of its two dozen fields.
 */
public final class Events {
  /** The members of an event come in this order, and so do their numbers in Protobuf. */
  public static final String AVRO_SCHEMA =
      """
      {"type":"record","name":"Event","fields":[
       {"name":"time","type":{"type":"long","logicalType":"timestamp-millis"}},
       {"name":"severity","type":"string"},
       {"name":"trace","type":{"type":"record","name":"Trace","fields":[
        {"name":"id","type":"string"},{"name":"span","type":"string"},{"name":"sampled","type":"boolean"}]}},
       {"name":"service","type":{"type":"record","name":"Service","fields":[
        {"name":"name","type":"string"},{"name":"release","type":"string"},
        {"name":"host","type":"string"},{"name":"zone","type":"string"}]}},
       {"name":"request","type":{"type":"record","name":"Request","fields":[
        {"name":"method","type":"string"},{"name":"route","type":"string"},{"name":"target","type":"string"},
        {"name":"status","type":"long"},{"name":"size","type":"long"},{"name":"agent","type":"string"}]}},
       {"name":"user","type":["null","string"]},
       {"name":"labels","type":{"type":"array","items":"string"}},
       {"name":"latency_ms","type":"double"},
       {"name":"text","type":"string"}]}
      """;

  static final String PROTO =
      """
      syntax = "proto3";
      import "google/protobuf/timestamp.proto";
      message Event {
        message Trace { string id = 1; string span = 2; bool sampled = 3; }
        message Service { string name = 1; string release = 2; string host = 3; string zone = 4; }
        message Request {
          string method = 1; string route = 2; string target = 3;
          int64 status = 4; int64 size = 5; string agent = 6;
        }
        google.protobuf.Timestamp time = 1;
        string severity = 2;
        Trace trace = 3;
        Service service = 4;
        Request request = 5;
        optional string user = 6;
        repeated string labels = 7;
        double latency_ms = 8;
        string text = 9;
      }
      """;

  private static final List<String> AGENTS =
      List.of(
          "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/130.0.0.0 Safari/537.36",
          "Mozilla/5.0 (iPhone; CPU iPhone OS 18_1 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Mobile/15E148",
          "Mozilla/5.0 (X11; Linux x86_64; rv:132.0) Gecko/20100101 Firefox/132.0",
          "okhttp/4.12.0");
  private static final List<String> CITIES =
      List.of("Leeds", "Austin", "Perth", "Lagos", "Oslo", "Pune", "Zürich", "東京");

  private final Generator generator;

  Events(Generator generator) {
    this.generator = generator;
  }

  /** Its members in order. An optional one is an {@link Optional}. */
  Map<String, Object> at(long index) {
    SplittableRandom random = new SplittableRandom(Generator.mix(index));
    HexFormat hex = HexFormat.of();
    List<String> key = Keys.unpack(generator.key(index), 2).stream().map(String::valueOf).toList();
    String target = key.get(1).replace("{id}", Integer.toString(random.nextInt(10_000_000)));
    return object(
        "time", Instant.ofEpochMilli(generator.time(index)),
        "severity", "INFO",
        "trace",
            object(
                "id",
                hex.toHexDigits(random.nextLong()) + hex.toHexDigits(random.nextLong()),
                "span",
                hex.toHexDigits(random.nextLong()),
                "sampled",
                random.nextInt(10) == 0),
        "service",
            object(
                "name",
                key.get(0),
                "release",
                "2025.01.3",
                "host",
                "ip-10-0-" + random.nextInt(4) + "-" + random.nextInt(20),
                "zone",
                "eu-central-1b"),
        "request",
            object(
                "method",
                random.nextInt(5) == 0 ? "POST" : "GET",
                "route",
                key.get(1),
                "target",
                target + "?locale=en",
                "status",
                random.nextInt(50) == 0 ? 503L : 200L,
                "size",
                random.nextLong(100_000),
                "agent",
                AGENTS.get(random.nextInt(AGENTS.size()))),
        "user", Optional.of("u-" + random.nextInt(1_000_000)).filter(any -> random.nextBoolean()),
        "labels", List.of("production", "web"),
        "latency_ms", generator.value(index),
        "text", "served \"" + target + "\" to " + CITIES.get(random.nextInt(CITIES.size())));
  }

  private static Map<String, Object> object(Object... namesAndValues) {
    Map<String, Object> members = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      members.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return members;
  }
}
