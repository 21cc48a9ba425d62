package dev.quartiles.flink.operator;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.runtime.io.network.api.writer.ResultPartitionWriter;
import org.apache.flink.runtime.io.network.partition.consumer.InputGate;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;

/**
 * Shares the window operator's thread between firing and input, since one watermark can make more
 * windows due than fit in a checkpoint's timeout.
 *
 * <p>Firing comes first and stops only for the task's mail, so a slow sink holds the input back.
 * But an aligned barrier queues behind that input. So from the {@link Herald}'s word of a
 * checkpoint until its snapshot, the two take turns.
 *
 * <p>Firing goes on from a timer, not from a mail of its own, because Flink silences timers when
 * the job stops with a savepoint, and nothing may be emitted after that.
 */
final class Pacer {
  private static final long TURN_MILLIS = 100;
  // The input's turn while it has nothing waiting.
  private static final long GLANCE_MILLIS = 5;
  private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(TURN_MILLIS);

  private final Work work;
  private final MailboxExecutor mailbox;
  private final ProcessingTimeService clock;
  private final InputGate[] inputs;
  private final ResultPartitionWriter[] outputs;
  private boolean recovering = true;
  private boolean behind;
  private boolean timerSet;
  private long announced = -1;
  private long passed = -1;
  private long turnLeftNanos;

  /** Fires what is due. */
  interface Work {
    /** Does a little in any case, and returns whether all is done. */
    boolean run(BooleanSupplier stop) throws Exception;
  }

  Pacer(Work work, MailboxExecutor mailbox, ProcessingTimeService clock, Environment task) {
    this.work = work;
    this.mailbox = mailbox;
    this.clock = clock;
    inputs = task.getAllInputGates();
    outputs = task.getAllWriters();
  }

  /** Says that more may be due, without firing yet. */
  void schedule() {
    behind = true;
    setTimer();
  }

  /** Says that more may be due. */
  void start() throws Exception {
    behind = true;
    proceed();
  }

  /** Fires if it is behind and has the turn. Call after each element of the input. */
  void proceed() throws Exception {
    if (!behind || isRecovering()) {
      setTimer();
      return;
    }
    if (!isBarrierComing()) {
      behind = !work.run(mailbox::shouldInterrupt);
    } else if (turnLeftNanos > 0) {
      long end = System.nanoTime() + turnLeftNanos;
      behind =
          !work.run(
              () -> mailbox.shouldInterrupt() || System.nanoTime() - end > 0 || isOutputFull());
      // Flink reads no input while the output is full.
      turnLeftNanos = isOutputFull() ? 0 : end - System.nanoTime();
    }
    setTimer();
  }

  void checkpointAnnounced(long checkpoint) {
    announced = Math.max(announced, checkpoint);
    turnLeftNanos = TURN_NANOS;
  }

  /** The checkpoint has taken its snapshot here, or is aborted. */
  void checkpointPassed(long checkpoint) {
    passed = Math.max(passed, checkpoint);
  }

  private boolean isBarrierComing() {
    return announced > passed;
  }

  /** No checkpoint begins before the task has read what was in flight, so none would interrupt. */
  private boolean isRecovering() {
    recovering =
        recovering
            && Arrays.stream(inputs).anyMatch(input -> !input.getStateConsumedFuture().isDone());
    return recovering;
  }

  private long pauseMillis() {
    if (!isBarrierComing() && !isRecovering()) {
      return 0;
    }
    return Arrays.stream(inputs).anyMatch(InputGate::isAvailable) ? TURN_MILLIS : GLANCE_MILLIS;
  }

  private boolean isOutputFull() {
    for (ResultPartitionWriter output : outputs) {
      if (!output.isAvailable()) {
        return true;
      }
    }
    return false;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Flink fails the task if a timer throws.
  private void setTimer() {
    if (behind && !timerSet) {
      timerSet = true;
      clock.registerTimer(
          clock.getCurrentProcessingTime() + pauseMillis(),
          time -> {
            timerSet = false;
            turnLeftNanos = isOutputFull() ? 0 : TURN_NANOS;
            proceed();
          });
    }
  }
}
