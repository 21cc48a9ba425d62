package dev.quartiles.local;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** The fault run's steady live traffic, and a sort-everything model of what must come of it. */
final class FaultLoad implements AutoCloseable {
  static final String TOPIC = "in";
  static final int PARTITIONS = 3;
  static final long WINDOW_MILLIS = 1_000;
  static final int DISORDER_MILLIS = 1_000;

  private static final int RECORDS_PER_MILLI = 2;
  private static final int KEYS = 20;
  private static final long DAY = 86_400_000;

  final long start = System.currentTimeMillis();
  private final SplittableRandom random;
  private final KafkaProducer<String, String> producer;
  private final FutureTask<Void> sending = new FutureTask<>(this::sendSteadily);
  private final Map<String, List<Integer>> windows = new HashMap<>();
  private final Map<String, String> rejects = new ConcurrentHashMap<>();
  private long records;
  private long lastWindowEnd;
  private volatile boolean late;
  private volatile boolean stopped;
  private volatile @Nullable Exception failure;

  FaultLoad(String servers, long seed) {
    random = new SplittableRandom(seed);
    // It outlasts any fault and is back at once, or its partitions would be silent in earnest.
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers", servers,
            "delivery.timeout.ms", 600_000,
            "max.block.ms", 600_000,
            "reconnect.backoff.max.ms", 100,
            "retry.backoff.max.ms", 100,
            "linger.ms", 20);
    producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
    new Thread(sending, "load").start();
  }

  /** From now on a few records are a day old. */
  void addLateRecords() {
    late = true;
  }

  /** Returns once Kafka has every record. Only then may the model be read. */
  void stop() throws Exception {
    stopped = true;
    sending.get();
    producer.flush();
    if (failure != null) {
      throw failure;
    }
  }

  long records() {
    return records;
  }

  long lastWindowEnd() {
    return lastWindowEnd;
  }

  /** By "KEY WINDOW_END": the count and the five numbers. */
  Map<String, List<Double>> results() {
    Map<String, List<Double>> results = new HashMap<>();
    windows.forEach(
        (window, values) -> {
          int[] sorted = values.stream().mapToInt(Integer::intValue).sorted().toArray();
          List<Double> numbers = new ArrayList<>(List.of((double) sorted.length));
          for (int quarter = 0; quarter <= 4; quarter++) {
            // Method hf7. Quarters of small whole numbers are exact in a double.
            double rank = (sorted.length - 1) * quarter / 4.0;
            int below = sorted[(int) Math.floor(rank)];
            numbers.add(below + (rank % 1) * (sorted[(int) Math.ceil(rank)] - below));
          }
          results.put(window, numbers);
        });
    return results;
  }

  /** By "PARTITION OFFSET": the reason. */
  Map<String, String> rejects() {
    return rejects;
  }

  private Void sendSteadily() throws InterruptedException {
    while (!stopped) {
      long due = (System.currentTimeMillis() - start) * RECORDS_PER_MILLI;
      for (; records < due; records++) {
        sendOne(start + records / RECORDS_PER_MILLI - random.nextInt(DISORDER_MILLIS + 1));
      }
      Thread.sleep(20);
    }
    return null;
  }

  private void sendOne(long time) {
    String key = "k" + random.nextInt(KEYS);
    int value = random.nextInt(1_000_000);
    int kind = random.nextInt(1_000);
    if (kind == 0) {
      send("{\"key\":", "malformed");
    } else if (kind == 1) {
      send(json(key, time, "\"slow\""), "bad_value");
    } else if (kind == 2) {
      send(json(key, time + DAY, value), "future");
    } else if (kind == 3 && late) {
      send(json(key, time - DAY, value), "late");
    } else if (kind == 4) {
      send(null, null);
    } else {
      long end = time - time % WINDOW_MILLIS + WINDOW_MILLIS;
      lastWindowEnd = Math.max(lastWindowEnd, end);
      windows.computeIfAbsent(key + " " + end, ignored -> new ArrayList<>()).add(value);
      send(json(key, time, value), null);
    }
  }

  private static String json(String key, long time, Object value) {
    return "{\"key\":\"" + key + "\",\"time\":" + time + ",\"value\":" + value + "}";
  }

  private void send(@Nullable String message, @Nullable String reason) {
    producer.send(
        new ProducerRecord<>(TOPIC, random.nextInt(PARTITIONS), null, message),
        (stored, thrown) -> {
          if (thrown != null) {
            failure = thrown;
          } else if (reason != null) {
            rejects.put(stored.partition() + " " + stored.offset(), reason);
          }
        });
  }

  @Override
  public void close() {
    stopped = true;
    producer.close(Duration.ZERO);
  }
}
