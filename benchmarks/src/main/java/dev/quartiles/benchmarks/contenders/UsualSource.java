package dev.quartiles.benchmarks.contenders;

import dev.quartiles.benchmarks.traffic.Encoding;
import dev.quartiles.benchmarks.traffic.Traffic;
import dev.quartiles.connectors.kafka.KafkaAddress;
import dev.quartiles.connectors.record.Row;
import dev.quartiles.connectors.record.RowTypeInfo;
import java.io.IOException;
import java.util.Properties;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Flink's own Kafka source with a {@link UsualDecoder}, tuned for throughput. */
final class UsualSource {
  private UsualSource() {}

  static DataStream<Row> rows(StreamExecutionEnvironment env, Trial trial) {
    KafkaAddress address = KafkaAddress.parse(trial.input());
    Properties settings = new Properties();
    settings.putAll(PlainConsumers.settings(address.servers()));
    KafkaSource<Row> source =
        KafkaSource.<Row>builder()
            .setProperties(settings)
            .setTopics(address.topics())
            .setStartingOffsets(OffsetsInitializer.earliest())
            .setBounded(OffsetsInitializer.latest())
            .setDeserializer(new Decoding(trial.encoding()))
            .build();
    WatermarkStrategy<Row> watermarks =
        WatermarkStrategy.<Row>forBoundedOutOfOrderness(Traffic.OUT_OF_ORDER)
            .withTimestampAssigner((row, ofKafka) -> row.time());
    return env.fromSource(source, watermarks, "traffic");
  }

  private static final class Decoding implements KafkaRecordDeserializationSchema<Row> {
    private static final long serialVersionUID = 1;

    private final Encoding encoding;
    private transient UsualDecoder decoder;
    private transient Row row;

    @SuppressWarnings("NullAway.Init") // Flink opens it first.
    Decoding(Encoding encoding) {
      this.encoding = encoding;
    }

    @Override
    public void open(DeserializationSchema.InitializationContext context) {
      decoder = UsualDecoder.of(encoding);
      row = new Row(1);
    }

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> message, Collector<Row> out)
        throws IOException {
      decoder.decode(message.value(), row);
      out.collect(row);
    }

    @Override
    public TypeInformation<Row> getProducedType() {
      return RowTypeInfo.INSTANCE;
    }
  }
}
