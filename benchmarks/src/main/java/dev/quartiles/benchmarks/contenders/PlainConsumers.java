package dev.quartiles.benchmarks.contenders;

import dev.quartiles.benchmarks.measure.Digest;
import dev.quartiles.benchmarks.measure.Outcome;
import dev.quartiles.benchmarks.traffic.StoredTraffic;
import dev.quartiles.connectors.decode.MessageDecoder;
import dev.quartiles.connectors.kafka.KafkaAddress;
import dev.quartiles.connectors.record.InputSpec;
import dev.quartiles.connectors.record.Row;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * One consumer for each partition, tuned for throughput, that decodes as the job does, or not at
 * all.
 */
final class PlainConsumers {
  private PlainConsumers() {}

  /** How many usable records a consumer saw, and when it saw the last. */
  private record Share(long records, long endNanos) {}

  static Outcome run(Trial trial) throws InterruptedException, ExecutionException, IOException {
    KafkaAddress address = KafkaAddress.parse(trial.input());
    List<FutureTask<Share>> consumers = new ArrayList<>();
    InputSpec spec = trial.encoding().options().build();
    boolean decodes = trial.contender() == Contender.CONSUMER;
    long start = System.nanoTime();
    for (int i = 0; i < StoredTraffic.PARTITIONS; i++) {
      TopicPartition partition = new TopicPartition(address.topic(), i);
      consumers.add(
          new FutureTask<>(
              () ->
                  read(
                      address.servers(), partition, decodes ? MessageDecoder.create(spec) : null)));
      new Thread(consumers.get(i), "consumer-" + i).start();
    }
    long records = 0;
    long nanos = 0;
    for (FutureTask<Share> consumer : consumers) {
      records += consumer.get().records();
      nanos = Math.max(nanos, consumer.get().endNanos() - start);
    }
    return new Outcome((double) nanos / 1e9, Digest.ofRecords(records), Map.of());
  }

  static Map<String, String> settings(String servers) {
    return Map.of(
        ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, servers,
        ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed",
        ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, Integer.toString(4 << 20),
        ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "4096",
        ConsumerConfig.RECEIVE_BUFFER_CONFIG, "-1");
  }

  private static Share read(
      String servers, TopicPartition partition, @Nullable MessageDecoder decoder) {
    Row row = new Row(1);
    long used = 0;
    try (var consumer =
        new KafkaConsumer<>(
            new HashMap<String, Object>(settings(servers)),
            new ByteArrayDeserializer(),
            new ByteBufferDeserializer())) {
      List<TopicPartition> assigned = List.of(partition);
      consumer.assign(assigned);
      consumer.seek(partition, 0);
      long end = Objects.requireNonNull(consumer.endOffsets(assigned).get(partition));
      while (consumer.position(partition) < end) {
        for (ConsumerRecord<byte[], ByteBuffer> message : consumer.poll(Duration.ofSeconds(1))) {
          if (decoder != null) {
            decoder.decode(message, row);
          }
          used += row.status() == Row.Status.USED ? 1 : 0;
        }
      }
      return new Share(used, System.nanoTime());
    }
  }
}
