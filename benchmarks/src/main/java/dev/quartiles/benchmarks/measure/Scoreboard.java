package dev.quartiles.benchmarks.measure;

import dev.quartiles.benchmarks.measure.Outcome.Figure;
import dev.quartiles.benchmarks.traffic.Generator;
import dev.quartiles.benchmarks.traffic.Traffic;
import dev.quartiles.core.Method;
import dev.quartiles.core.Statistics;
import dev.quartiles.core.Summary;
import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.jspecify.annotations.Nullable;

/**
 * The clock and the answers of the one job that this JVM is running. Time runs from when the first
 * source or sink opens until the last sink has everything, so it leaves out planning and starting
 * Flink for every contender alike.
 */
public final class Scoreboard {
  private static volatile @Nullable Scoreboard current;

  private final Traffic traffic;
  private final Generator generator;
  private final Meters meters = new Meters();
  private final Digest.Builder answers = new Digest.Builder();
  private final DoubleStream.Builder delays = DoubleStream.builder();
  private volatile long startNanos;
  private volatile boolean inputEnded;
  private boolean started;
  private long endNanos;

  /** Puts one element of a job's last stream into the digest. */
  public interface Scorer<T> extends Serializable {
    void score(T element, Digest.Builder digest);
  }

  private Scoreboard(Traffic traffic) {
    this.traffic = traffic;
    generator = new Generator(traffic);
  }

  /** Replaces the scoreboard of the last run. */
  public static Scoreboard begin(Traffic traffic) {
    Scoreboard fresh = new Scoreboard(traffic);
    current = fresh;
    return fresh;
  }

  public static Scoreboard current() {
    return Objects.requireNonNull(current, "No run has begun.");
  }

  /** A sink that scores what it gets, and stops the clock at the end. */
  public static <T> Sink<T> sink(Scorer<T> scorer) {
    return context -> {
      Scoreboard board = current();
      board.start();
      return new Writer<>(board, scorer);
    };
  }

  /** Made before the clock starts, since a million key names take a while. */
  public Generator generator() {
    return generator;
  }

  /** Starts the clock, unless it is running. */
  public synchronized void start() {
    if (!started) {
      started = true;
      startNanos = System.nanoTime();
    }
  }

  /** The event time that paced traffic has reached. */
  public long eventTime() {
    return Traffic.START + (System.nanoTime() - startNanos) / 1_000_000;
  }

  /** One subtask has emitted its last record. */
  public void inputEnded() {
    inputEnded = true;
    meters.inputEnded();
  }

  /** Call once, when the job has finished. */
  public synchronized Outcome outcome() throws IOException {
    Map<Figure, Double> figures = meters.figures();
    for (Summary delay : Statistics.of(Method.HF7).summarize(delays.build().toArray())) {
      figures.put(Figure.MEDIAN_DELAY_MILLIS, delay.median().doubleValue());
      figures.put(Figure.LONGEST_DELAY_MILLIS, delay.max().doubleValue());
    }
    return new Outcome((double) (endNanos - startNanos) / 1e9, answers.build(), figures);
  }

  Meters meters() {
    return meters;
  }

  /** The wait for stragglers is the user's choice, and so not part of the delay. */
  private synchronized void noteDelay(Answer answer) {
    delays.add((double) (eventTime() - answer.end() - Traffic.OUT_OF_ORDER.toMillis()));
  }

  private synchronized void finish(Digest.Builder part) {
    endNanos = System.nanoTime();
    answers.addAll(part);
  }

  private static final class Writer<T> implements SinkWriter<T> {
    private final Digest.Builder digest = new Digest.Builder();
    private final Scoreboard board;
    private final Scorer<T> scorer;

    Writer(Scoreboard board, Scorer<T> scorer) {
      this.board = board;
      this.scorer = scorer;
    }

    @Override
    public void write(T element, Context context) {
      scorer.score(element, digest);
      // The end of the input closes the last windows early.
      if (element instanceof Answer answer && board.traffic.paced() && !board.inputEnded) {
        board.noteDelay(answer);
      }
    }

    @Override
    public void flush(boolean endOfInput) {
      if (endOfInput) {
        board.finish(digest);
      }
    }

    @Override
    public void close() {}
  }
}
