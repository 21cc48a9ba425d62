package dev.quartiles.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quartiles.connectors.record.Reason;
import dev.quartiles.connectors.record.Row;
import dev.quartiles.connectors.record.RowTypeInfo;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.operators.testutils.MockEnvironment;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class TriageTest {
  private static final class Subtask implements AutoCloseable {
    final Triage operator;
    final OneInputStreamOperatorTestHarness<Row, Row> harness;

    Subtask(JobID job, boolean strict, @Nullable OperatorSubtaskState state) throws Exception {
      operator = new Triage(strict, true);
      harness =
          new OneInputStreamOperatorTestHarness<>(
              operator, MockEnvironment.builder().setJobID(job).build());
      harness.setup(RowTypeInfo.INSTANCE.createSerializer(new SerializerConfigImpl()));
      if (state != null) {
        harness.initializeState(state);
      }
      harness.open();
    }

    void send(Row.Status... statuses) throws Exception {
      for (Row.Status status : statuses) {
        Row row = new Row(1);
        row.setFileOrigin("a.csv", 7);
        row.setStatus(status);
        if (status == Row.Status.REJECTED) {
          row.setRejected(Reason.BAD_VALUE, "'x' is not a number.");
        }
        harness.processElement(row, 0);
      }
    }

    Counts counts() {
      return operator.tally.getLocalValue();
    }

    @Override
    public void close() throws Exception {
      harness.close();
      harness.getEnvironment().close();
    }
  }

  @Test
  void passesUsableRowsAndCountsTheRest() throws Exception {
    try (Subtask subtask = new Subtask(new JobID(), false, null)) {
      subtask.send(Row.Status.values());

      assertThat(subtask.harness.extractOutputValues()).hasSize(1);
      assertThat(subtask.harness.getSideOutput(Triage.REJECTS)).hasSize(1);
      assertThat(subtask.counts())
          .hasToString(
              "read 4, used 1, missing 1, filtered 1, rejected 1 (bad_value 1), late 0, results 0");
    }
  }

  @Test
  void aRestartKeepsTheCountsAndANewRunDoesNot() throws Exception {
    JobID job = new JobID();
    OperatorSubtaskState checkpoint;
    try (Subtask first = new Subtask(job, false, null)) {
      first.send(Row.Status.USED, Row.Status.MISSING);
      checkpoint = first.harness.snapshot(1, 0);
      first.send(Row.Status.USED);
    }
    try (Subtask restarted = new Subtask(job, false, checkpoint);
        Subtask resumed = new Subtask(new JobID(), false, checkpoint)) {
      restarted.send(Row.Status.USED);
      resumed.send(Row.Status.USED);

      assertThat(restarted.counts().read()).isEqualTo(3);
      assertThat(resumed.counts().read()).isEqualTo(1);
    }
  }

  @Test
  void strictStopsForGoodAndNamesTheRecord() throws Exception {
    try (Subtask subtask = new Subtask(new JobID(), true, null)) {
      subtask.send(Row.Status.USED, Row.Status.MISSING);

      assertThatThrownBy(() -> subtask.send(Row.Status.REJECTED))
          .isInstanceOf(SuppressRestartsException.class)
          .cause()
          .hasMessageContainingAll("--strict", "a.csv line 7", "not a number");
    }
  }
}
