package dev.quartiles.connectors.kafka.sink;

import dev.quartiles.connectors.kafka.ClientConfig;
import dev.quartiles.connectors.kafka.KafkaAddress;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Flink's Kafka sink, which on its own logs an expired transaction and goes on without its records.
 * Here a transaction that grew too old before its checkpoint restarts the job, which computes the
 * records again; one that expired after it is left to {@link CheckedCommitter}.
 */
final class CheckedSink<T>
    implements TwoPhaseCommittingStatefulSink<T, KafkaWriterState, KafkaCommittable>,
        SupportsPostCommitTopology<KafkaCommittable> {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(CheckedSink.class);

  private final KafkaSink<T> sink;
  private final KafkaSink<T> transactional;
  private final KafkaAddress address;
  private final ClientConfig config;

  /**
   * Writes through {@code sink} and commits through {@code transactional}. They differ for
   * at-least-once delivery, whose own committer would drop the transactions in restored state.
   */
  CheckedSink(
      KafkaSink<T> sink, KafkaSink<T> transactional, KafkaAddress address, ClientConfig config) {
    this.sink = sink;
    this.transactional = transactional;
    this.address = address;
    this.config = config;
  }

  @Override
  public PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> createWriter(
      WriterInitContext context) {
    return restoreWriter(context, List.of());
  }

  @Override
  public PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> restoreWriter(
      WriterInitContext context, Collection<KafkaWriterState> state) {
    config.prepare();
    return new Writer<>(sink.restoreWriter(context, state), KafkaOutput.transactionTimeout(config));
  }

  @Override
  public Committer<KafkaCommittable> createCommitter(CommitterInitContext context) {
    config.prepare();
    return new CheckedCommitter(transactional.createCommitter(context), address, config);
  }

  @Override
  public SimpleVersionedSerializer<KafkaCommittable> getCommittableSerializer() {
    return sink.getCommittableSerializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaWriterState> getWriterStateSerializer() {
    return sink.getWriterStateSerializer();
  }

  @Override
  public void addPostCommitTopology(DataStream<CommittableMessage<KafkaCommittable>> committed) {
    sink.addPostCommitTopology(committed);
  }

  private static final class Writer<T>
      implements PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> {
    private static final long NOT_OPEN = Long.MAX_VALUE;

    private final PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> writer;
    private final Duration timeout;
    // By the wall clock, which unlike nanoTime goes on while the machine sleeps.
    private long openedAt = NOT_OPEN;

    Writer(
        PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> writer,
        Duration timeout) {
      this.writer = writer;
      this.timeout = timeout;
    }

    @Override
    public void write(T element, Context context) throws IOException, InterruptedException {
      if (openedAt == NOT_OPEN) {
        openedAt = System.currentTimeMillis();
      }
      writer.write(element, context);
    }

    @Override
    public void flush(boolean endOfInput) throws IOException, InterruptedException {
      writer.flush(endOfInput);
    }

    @Override
    public Collection<KafkaCommittable> prepareCommit() throws IOException, InterruptedException {
      long age = System.currentTimeMillis() - openedAt;
      openedAt = NOT_OPEN;
      Collection<KafkaCommittable> transactions = writer.prepareCommit();
      // The last tenth is left for the checkpoint to complete.
      if (!transactions.isEmpty() && age > timeout.toMillis() / 10 * 9) {
        throw new IOException(
            ("A Kafka transaction has been open for %d s of the %d s allowed, so its records must"
                    + " be computed again. If this repeats, shorten --checkpoint-interval.")
                .formatted(age / 1000, timeout.toSeconds()));
      }
      return transactions;
    }

    @Override
    public List<KafkaWriterState> snapshotState(long checkpointId) throws IOException {
      return writer.snapshotState(checkpointId);
    }

    /**
     * Flink ends the whole TaskManager if a task throws while it cleans up after a failure, as one
     * that was fenced during a long pause would. No record depends on the exception: {@link #flush}
     * has vouched for all before the last checkpoint or the end of input, and others come again.
     */
    @Override
    public void close() throws Exception {
      try {
        writer.close();
      } catch (IOException | RuntimeException e) {
        LOG.info("The Kafka writer did not close cleanly.", e);
      }
    }
  }
}
