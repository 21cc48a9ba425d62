package dev.quartiles.benchmarks.measure;

import java.util.Map;

/**
 * What one run of one contender came to.
 *
 * @param figures those that apply to this contender
 */
public record Outcome(double seconds, Digest digest, Map<Figure, Double> figures) {
  /** What a run observes besides its time. */
  public enum Figure {
    BYTES_WRITTEN,
    PEAK_STORED_BYTES,
    BYTES_READ_AFTER_INPUT,
    CHECKPOINTS_COMPLETED,
    CHECKPOINTS_FAILED,
    LARGEST_CHECKPOINT_BYTES,
    LONGEST_CHECKPOINT_MILLIS,
    HEAP_LIMIT_BYTES,
    /** The most that any collection left. It includes garbage that only a full one removes. */
    PEAK_HEAP_BYTES,
    /** Of the whole process since it started, RocksDB included. Only Linux tells. */
    PEAK_RESIDENT_BYTES,
    MEDIAN_DELAY_MILLIS,
    LONGEST_DELAY_MILLIS
  }

  /** NaN if it was not observed. */
  public double figure(Figure figure) {
    return figures.getOrDefault(figure, Double.NaN);
  }
}
