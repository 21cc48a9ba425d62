package dev.quartiles.benchmarks.micro;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadFeature;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.quartiles.connectors.cell.TextEncoding;
import dev.quartiles.connectors.decode.MessageDecoder;
import dev.quartiles.connectors.decode.RecordDecoder;
import dev.quartiles.connectors.format.csv.CsvTable;
import dev.quartiles.connectors.record.InputSpec;
import dev.quartiles.connectors.record.Row;
import dev.quartiles.connectors.scan.Position;
import dev.quartiles.connectors.value.Conventions;
import dev.quartiles.connectors.value.Conventions.Answer;
import dev.quartiles.connectors.value.Conventions.Question;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Our decoders beside the libraries alone, from bytes to key, time and value, in nanoseconds a
 * record. Each side also hashes the key, as grouping will. The CSV decoder is given the line ends,
 * which in a job the file reader finds.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(DecodeBenchmark.RECORDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class DecodeBenchmark {
  // Too many for the branch predictor to learn.
  static final int RECORDS = 20_000;

  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Lines(byte[] bytes, int[] ends) {}

  private final InputSpec spec =
      InputSpec.builder().keys(List.of("key")).time("time").needsTime(true).build();
  private final Row row = new Row(1);
  private final MessageDecoder messageDecoder = MessageDecoder.create(spec);
  private final RecordDecoder csvDecoder =
      new RecordDecoder(
          spec,
          new CsvTable(
              new Position(0, 1),
              ',',
              List.of(2, 0, 1),
              3,
              false,
              "",
              null,
              List.of(),
              false,
              List.of()),
          TextEncoding.UNDECLARED,
          new Conventions(Map.of(Question.DECIMAL_MARK, Answer.POINT), (doubt, soFar) -> null));
  private final JsonFactory jackson =
      JsonFactory.builder().enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER).build();

  private final Lines epochLines = lines(Long::toString);
  private final Lines isoLines = lines(time -> Instant.ofEpochMilli(time).toString());
  private final List<ConsumerRecord<byte[], ByteBuffer>> messages = messages();

  @Benchmark
  public double jsonOurs() {
    double sum = 0;
    for (ConsumerRecord<byte[], ByteBuffer> message : messages) {
      messageDecoder.decode(message, row);
      sum += digest(row.key(), row.time(), row.doubleValue(0));
    }
    return sum;
  }

  @Benchmark
  public double jsonJackson() throws IOException {
    double sum = 0;
    for (ConsumerRecord<byte[], ByteBuffer> message : messages) {
      try (JsonParser parser = jackson.createParser(message.value().array())) {
        parser.nextToken();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
          parser.nextToken();
          switch (name) {
            case "key" -> sum += parser.getText().hashCode();
            case "time" -> sum += (double) parser.getLongValue();
            case "value" -> sum += parser.getDoubleValue();
            default -> parser.skipChildren();
          }
        }
      }
    }
    return sum;
  }

  @Benchmark
  public double csvOurs() {
    return ours(epochLines);
  }

  @Benchmark
  public double csvFastCsv() throws IOException {
    return fastCsv(epochLines, Long::parseLong);
  }

  @Benchmark
  public double isoCsvOurs() {
    return ours(isoLines);
  }

  @Benchmark
  public double isoCsvFastCsv() throws IOException {
    return fastCsv(isoLines, text -> Instant.parse(text).toEpochMilli());
  }

  private double ours(Lines lines) {
    double sum = 0;
    int from = 0;
    for (int end : lines.ends()) {
      csvDecoder.decode(lines.bytes(), from, end, row);
      sum += digest(row.key(), row.time(), row.doubleValue(0));
      from = end + 1;
    }
    return sum;
  }

  private static double fastCsv(Lines lines, ToLongFunction<String> times) throws IOException {
    double sum = 0;
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder().ofCsvRecord(new ByteArrayInputStream(lines.bytes()))) {
      for (CsvRecord record : reader) {
        double value = JavaDoubleParser.parseDouble(record.getField(2));
        sum += digest(record.getField(0), times.applyAsLong(record.getField(1)), value);
      }
    }
    return sum;
  }

  static double digest(String key, long time, double value) {
    return key.hashCode() + (double) time + value;
  }

  private static List<String> records(String format, LongFunction<String> times) {
    SplittableRandom random = new SplittableRandom(1);
    List<String> records = new ArrayList<>();
    for (long i = 0; i < RECORDS; i++) {
      double latency = Math.rint(1000 * Math.exp(3 + random.nextGaussian())) / 1000;
      String time = times.apply(1_750_000_000_000L + 7 * i);
      records.add(format.formatted("service-" + random.nextInt(100), time, latency));
    }
    return records;
  }

  private static Lines lines(LongFunction<String> times) {
    List<String> records = records("%s,%s,%s", times);
    int[] ends = new int[RECORDS];
    for (int i = 0, end = -1; i < RECORDS; i++) {
      end += 1 + records.get(i).length();
      ends[i] = end;
    }
    return new Lines(String.join("\n", records).getBytes(UTF_8), ends);
  }

  private static List<ConsumerRecord<byte[], ByteBuffer>> messages() {
    return records("{\"key\":\"%s\",\"time\":%s,\"value\":%s}", Long::toString).stream()
        .map(
            json ->
                new ConsumerRecord<>(
                    "in", 0, 0, new byte[0], ByteBuffer.wrap(json.getBytes(UTF_8))))
        .toList();
  }
}
