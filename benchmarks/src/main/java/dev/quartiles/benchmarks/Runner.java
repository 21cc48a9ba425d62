package dev.quartiles.benchmarks;

import dev.quartiles.benchmarks.contenders.Trial;
import dev.quartiles.benchmarks.measure.Outcome;

/** Runs the trials of one contender, apart from all others. */
interface Runner extends AutoCloseable {
  Outcome run(Trial trial) throws Exception;

  @Override
  default void close() {}
}
