package dev.quartiles.local.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartiles.connectors.kafka.ClientConfig;
import dev.quartiles.connectors.kafka.KafkaAddress;
import dev.quartiles.local.Await;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** An embedded broker that can be stopped and started again, with clients for tests. */
final class TestKafka implements AutoCloseable {
  private final Path folder;
  private final Map<String, String> settings;
  private final int port = freePort();
  private EmbeddedBroker broker;
  final Admin admin;
  final KafkaProducer<String, String> producer;

  TestKafka(Path folder, Map<String, String> settings) throws IOException {
    this.folder = folder;
    this.settings = settings;
    start();
    admin = Admin.create(Map.of("bootstrap.servers", servers()));
    producer = producer(Map.of());
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  static ProducerRecord<String, String> sample(String topic, int partition, long time, int value) {
    return new ProducerRecord<>(
        topic, partition, null, "{\"time\":%d,\"value\":%d}".formatted(time, value));
  }

  void start() {
    broker = EmbeddedBroker.start(port, folder.resolve("broker"), 2, settings);
  }

  void stop() {
    broker.close();
  }

  String servers() {
    return broker.address();
  }

  KafkaAddress address(String... topics) {
    return new KafkaAddress(servers(), List.of(topics));
  }

  ClientConfig config(String... lines) throws IOException {
    return ClientConfig.load(
        Files.write(Files.createTempFile(folder, "client", ".properties"), List.of(lines), UTF_8));
  }

  KafkaAddress create(String topic, int partitions) throws Exception {
    admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1))).all().get();
    Await.until("the topic is listed", () -> admin.listTopics().names().get().contains(topic));
    return address(topic);
  }

  void send(String topic, int partition, long time, int value) throws Exception {
    producer.send(sample(topic, partition, time, value)).get();
  }

  /** A producer in the middle of a transaction that holds these records. */
  KafkaProducer<String, String> openTransaction(
      String id, List<ProducerRecord<String, String>> records) {
    KafkaProducer<String, String> transactional =
        producer(Map.of("transactional.id", id, "transaction.timeout.ms", 600_000));
    transactional.initTransactions();
    transactional.beginTransaction();
    records.forEach(transactional::send);
    transactional.flush();
    return transactional;
  }

  Map<TopicPartition, Long> groupOffsets(String group) throws Exception {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    admin
        .listConsumerGroupOffsets(group)
        .partitionsToOffsetAndMetadata()
        .get()
        .forEach((partition, committed) -> offsets.put(partition, committed.offset()));
    return offsets;
  }

  /** All that a read_committed consumer sees now. */
  List<ConsumerRecord<String, String>> committed(String topic) {
    KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers", servers(),
                "isolation.level", "read_committed",
                "auto.offset.reset", "earliest"),
            new StringDeserializer(),
            new StringDeserializer());
    try {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList();
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      List<ConsumerRecord<String, String>> records = new ArrayList<>();
      while (partitions.stream().anyMatch(p -> consumer.position(p) < ends.get(p))) {
        consumer.poll(Duration.ofMillis(100)).forEach(records::add);
      }
      return records;
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  KafkaProducer<String, String> producer(Map<String, Object> extra) {
    Map<String, Object> properties = new HashMap<>(extra);
    properties.put("bootstrap.servers", servers());
    return new KafkaProducer<>(properties, new StringSerializer(), new StringSerializer());
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    admin.close(Duration.ZERO);
    stop();
  }
}
