package dev.quartiles.benchmarks.measure;

import dev.quartiles.benchmarks.traffic.Generator;
import java.util.DoubleSummaryStatistics;

/**
 * A run's answers in a few numbers that do not depend on their order.
 *
 * @param answers how many there were
 * @param values the sum of their counts
 * @param windows a hash of each key, window and count
 * @param extremes a hash of each window's least and greatest value
 * @param quartiles the sum of all quartiles, each with a weight that its key, window and place
 *     decide. It is no hash, because peers interpolate in doubles and may differ in the last bit
 */
public record Digest(long answers, long values, long windows, long extremes, double quartiles) {
  // Interpolating, weighting and compensated summing each round once or twice, by 1.1e-16.
  private static final double TOLERANCE = 2e-15;

  /** How far a contender's answers must match ours. */
  public enum Agreement {
    /** It has other windows, or none. */
    NONE,
    /** The same keys, windows and counts. */
    WINDOWS,
    /** The same five numbers too, up to rounding. */
    EXACT
  }

  public boolean agrees(Digest other, Agreement agreement) {
    return switch (agreement) {
      case NONE -> true;
      case WINDOWS -> answers == other.answers && windows == other.windows;
      case EXACT ->
          agrees(other, Agreement.WINDOWS)
              && extremes == other.extremes
              && Math.abs(quartiles - other.quartiles) <= TOLERANCE * quartiles;
    };
  }

  /** The digest of a contender that only reads. */
  public static Digest ofRecords(long records) {
    return new Digest(0, records, 0, 0, 0);
  }

  /** Gathers answers with positive values, on one thread. */
  public static final class Builder {
    private final DoubleSummaryStatistics quartiles = new DoubleSummaryStatistics();
    private long answers;
    private long values;
    private long windows;
    private long extremes;

    public Builder add(Answer answer) {
      long window = Generator.mix(Generator.mix(answer.end()) + answer.key().hashCode());
      long min = Generator.mix(window + Double.doubleToLongBits(answer.min()));
      answers++;
      values += answer.count();
      windows += Generator.mix(window + answer.count());
      extremes += Generator.mix(min + Double.doubleToLongBits(answer.max()));
      quartiles.accept(answer.q1() * weight(window));
      quartiles.accept(answer.median() * weight(window >> 16));
      quartiles.accept(answer.q3() * weight(window >> 32));
      return this;
    }

    /** For a contender that only reads. */
    public void countRecord() {
      values++;
    }

    void addAll(Builder other) {
      answers += other.answers;
      values += other.values;
      windows += other.windows;
      extremes += other.extremes;
      quartiles.combine(other.quartiles);
    }

    public Digest build() {
      return new Digest(answers, values, windows, extremes, quartiles.getSum());
    }

    private static double weight(long bits) {
      return 1 + (double) (bits & 0xffff) / 0x10000;
    }
  }
}
