package dev.quartiles.local.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quartiles.local.faults.Revisions.Revision;
import dev.quartiles.local.faults.Windows.Window;
import dev.quartiles.testkit.Await;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Follows the jobs' output as a read_committed consumer, and holds it against the model. */
final class Audit implements AutoCloseable {
  static final List<String> TOPICS =
      Stream.of(Windows.values())
          .flatMap(windows -> Stream.of(windows.resultsTopic(), windows.rejectsTopic()))
          .toList();

  private static final ObjectMapper JSON = new ObjectMapper();

  // By topic, then by name: every copy seen.
  private final Map<String, Map<Window, List<List<Double>>>> results = new HashMap<>();
  private final Map<String, Map<String, List<String>>> rejects = new HashMap<>();
  // Of the job that revises its results, which are too many to keep.
  private final Map<Window, Revisions> revised = new HashMap<>();
  private final Verdict ofRevisions = Verdict.clean();
  private final Map<String, Long> timings = new TreeMap<>();
  private final Map<String, Long> latestEnds = new HashMap<>();
  private final String servers;
  private final KafkaConsumer<String, String> consumer;

  Audit(String servers) {
    this.servers = servers;
    for (Windows windows : Windows.values()) {
      results.put(windows.resultsTopic(), new HashMap<>());
      rejects.put(windows.rejectsTopic(), new HashMap<>());
    }
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            servers,
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest",
            // After an outage there are tens of thousands, and polls come only a few times a
            // second.
            "max.poll.records",
            100_000);
    consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer());
    consumer.assign(
        TOPICS.stream()
            .flatMap(
                topic ->
                    IntStream.range(0, KafkaCluster.PARTITIONS)
                        .mapToObj(partition -> new TopicPartition(topic, partition)))
            .toList());
  }

  long latestWindowEnd(Windows windows) {
    return latestEnds.getOrDefault(windows.resultsTopic(), 0L);
  }

  Verdict results(Windows windows, Map<Window, List<Double>> model) {
    Map<Window, List<List<Double>>> seen = results.get(windows.resultsTopic());
    if (windows == Windows.REVISED) {
      revised.forEach((window, all) -> seen.put(window, List.of(all.outcome())));
    }
    return Verdict.of(windows.resultsTopic(), model, seen);
  }

  /** Whether each revision has followed from the one before. */
  Verdict revisions() {
    return ofRevisions;
  }

  /** How many results of each timing the job that revises them has given. */
  Map<String, Long> timings() {
    return timings;
  }

  Verdict rejects(Windows windows, Map<String, String> model) {
    return Verdict.of(windows.rejectsTopic(), model, rejects.get(windows.rejectsTopic()));
  }

  void poll() throws IOException {
    for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(200))) {
      // With no lateness allowed, no session may be taken back.
      assertThat(record.value()).as("%s in %s", record.key(), record.topic()).isNotNull();
      JsonNode json = JSON.readTree(record.value());
      if (results.containsKey(record.topic())) {
        addResult(record.topic(), json);
      } else {
        rejects
            .get(record.topic())
            .computeIfAbsent(
                json.at("/source/partition") + " " + json.at("/source/offset"),
                name -> new ArrayList<>())
            .add(json.get("reason").asText());
      }
    }
  }

  private void addResult(String topic, JsonNode json) {
    String key = json.get("key").path(json.get("key").has("user") ? "user" : "key").asText();
    var window = new Window(key, time(json, "window_start"), time(json, "window_end"));
    String timing = json.get("timing").asText();
    List<Double> numbers =
        Stream.of("count", "min", "q1", "median", "q3", "max")
            .map(field -> json.get(field).asDouble())
            .toList();
    if (timing.equals("on_time")) {
      latestEnds.merge(topic, window.end(), Math::max);
    }
    if (topic.equals(Windows.REVISED.resultsTopic())) {
      timings.merge(timing, 1L, Long::sum);
      var revision = new Revision(json.get("revision").asInt(), timing.intern(), numbers);
      revised.computeIfAbsent(window, name -> new Revisions()).add(window, revision, ofRevisions);
    } else {
      results.get(topic).computeIfAbsent(window, name -> new ArrayList<>()).add(numbers);
    }
  }

  private static long time(JsonNode result, String field) {
    return Instant.parse(result.get(field).asText()).toEpochMilli();
  }

  /** Reads past all that was ever written, which a transaction left open would prevent. */
  void readToEnd() throws Exception {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    consumer.assignment().forEach(partition -> request.put(partition, OffsetSpec.latest()));
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", servers))) {
      var ends = admin.listOffsets(request).all().get();
      Await.until(
          "the end of the output",
          () -> {
            poll();
            return ends.entrySet().stream()
                .allMatch(end -> consumer.position(end.getKey()) >= end.getValue().offset());
          });
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
