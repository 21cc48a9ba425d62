package dev.quartiles.benchmarks.contenders;

import dev.quartiles.benchmarks.measure.Answer;
import dev.quartiles.benchmarks.traffic.Traffic;
import dev.quartiles.connectors.record.Row;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.api.config.AggregatePhaseStrategy;
import org.apache.flink.table.api.config.OptimizerConfigOptions;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.types.DataType;
import org.jspecify.annotations.Nullable;

/** Flink SQL's exact {@code PERCENTILE} over tumbling windows, fed in SQL's own row format. */
final class SqlPeer {
  // One call with an array keeps one map of values, where five calls would keep five.
  private static final String QUERY =
      """
      SELECT k, window_end, COUNT(*), PERCENTILE(v, ARRAY[0e0, 0.25e0, 0.5e0, 0.75e0, 1e0])
      FROM TABLE(TUMBLE(TABLE samples, DESCRIPTOR(rowtime), INTERVAL '%d' MINUTES))
      GROUP BY k, window_start, window_end
      """;

  private SqlPeer() {}

  static DataStream<Answer> answers(
      DataStream<Row> rows, Traffic traffic, AggregatePhaseStrategy phases) {
    StreamTableEnvironment tables = StreamTableEnvironment.create(rows.getExecutionEnvironment());
    tables.getConfig().setLocalTimeZone(ZoneId.of("UTC"));
    tables.getConfig().set(OptimizerConfigOptions.TABLE_OPTIMIZER_AGG_PHASE_STRATEGY, phases);
    DataType sample =
        DataTypes.ROW(
            DataTypes.FIELD("k", DataTypes.STRING().notNull()),
            DataTypes.FIELD("v", DataTypes.DOUBLE().notNull()));
    tables.createTemporaryView(
        "samples",
        rows.map(new ToRowData(), InternalTypeInfo.<RowData>of(sample.getLogicalType())),
        Schema.newBuilder()
            .columnByMetadata("rowtime", DataTypes.TIMESTAMP_LTZ(3))
            .watermark("rowtime", "SOURCE_WATERMARK()")
            .build());
    return tables
        .toDataStream(tables.sqlQuery(QUERY.formatted(traffic.windowMillis() / Traffic.MINUTE)))
        .map(
            row ->
                Answer.of(
                    row.getFieldAs(0),
                    row.<LocalDateTime>getFieldAs(1).toInstant(ZoneOffset.UTC).toEpochMilli(),
                    row.<Long>getFieldAs(2),
                    Arrays.stream(row.<Double[]>getFieldAs(3)).mapToDouble(v -> v).toArray()),
            WindowPeers.ANSWER);
  }

  private static final class ToRowData implements MapFunction<Row, RowData> {
    private static final long serialVersionUID = 1;

    // Spares SQL encoding each key again for every record.
    private final Map<String, StringData> keys = new HashMap<>();

    private transient @Nullable GenericRowData sample;

    @Override
    public RowData map(Row row) {
      if (sample == null) {
        sample = new GenericRowData(2);
      }
      sample.setField(0, keys.computeIfAbsent(row.key(), StringData::fromString));
      sample.setField(1, row.doubleValue(0));
      return sample;
    }
  }
}
