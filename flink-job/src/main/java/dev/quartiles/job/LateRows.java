package dev.quartiles.job;

import dev.quartiles.connectors.record.Reason;
import dev.quartiles.connectors.record.Reject;
import dev.quartiles.connectors.record.Row;
import java.time.Instant;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Counts the rows that came after their window had closed, and makes rejects of them. */
final class LateRows extends CountingOperator<Row, Reject> {
  private static final long serialVersionUID = 1L;

  @Override
  public void processElement(StreamRecord<Row> element) {
    Row row = element.getValue();
    Reject reject =
        row.rejectAs(
            Reason.LATE,
            "The window for "
                + Instant.ofEpochMilli(row.time())
                + " had closed. Raise --out-of-order or --allowed-lateness to count such records.");
    tally.counts[Counts.slot(Reason.LATE)]++;
    if (tally.wantsRejects()) {
      tally.note(reject);
    }
    output.collect(new StreamRecord<>(reject));
  }
}
