package dev.quartiles.benchmarks.micro;

import dev.quartiles.benchmarks.contenders.UsualDecoder;
import dev.quartiles.benchmarks.traffic.Encoding;
import dev.quartiles.benchmarks.traffic.Traffic;
import dev.quartiles.connectors.decode.MessageDecoder;
import dev.quartiles.connectors.record.Row;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Our decoders beside the formats' own libraries on nested events, in nanoseconds a record. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(DecodeBenchmark.RECORDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter, and calls the setup.
public class EventBenchmark {
  @Param({"JSON", "AVRO", "PROTOBUF"})
  public Encoding encoding;

  private final Row row = new Row(1);
  private List<ConsumerRecord<byte[], ByteBuffer>> messages;
  private MessageDecoder plain;
  private MessageDecoder filtered;
  private UsualDecoder usual;

  @Setup
  public void prepare() throws IOException {
    List<byte[]> events =
        LongStream.range(0, DecodeBenchmark.RECORDS)
            .mapToObj(encoding.records(Traffic.events()))
            .toList();
    plain = MessageDecoder.create(encoding.options().build());
    filtered =
        MessageDecoder.create(
            encoding.options().jq("select(.request.status < 500) | .latency_ms /= 1000").build());
    usual = UsualDecoder.of(encoding);
    // A consumer's messages lie side by side, and not among the garbage of their making.
    System.gc();
    messages =
        events.stream()
            .map(
                event ->
                    new ConsumerRecord<>("in", 0, 0, new byte[0], ByteBuffer.wrap(event.clone())))
            .toList();
  }

  @Benchmark
  public double ours() {
    return decodeAll(plain);
  }

  @Benchmark
  public double oursWithJq() {
    return decodeAll(filtered);
  }

  @Benchmark
  public double library() throws IOException {
    double sum = 0;
    for (ConsumerRecord<byte[], ByteBuffer> message : messages) {
      usual.decode(message.value().array(), row);
      sum += DecodeBenchmark.digest(row.key(), row.time(), row.doubleValue(0));
    }
    return sum;
  }

  private double decodeAll(MessageDecoder decoder) {
    double sum = 0;
    for (ConsumerRecord<byte[], ByteBuffer> message : messages) {
      decoder.decode(message, row);
      sum += DecodeBenchmark.digest(row.key(), row.time(), row.doubleValue(0));
    }
    return sum;
  }
}
