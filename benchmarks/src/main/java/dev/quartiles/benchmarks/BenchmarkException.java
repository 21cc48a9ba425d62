package dev.quartiles.benchmarks;

/** A contender failed or gave other answers, so there is no ratio to report. */
final class BenchmarkException extends RuntimeException {
  private static final long serialVersionUID = 1;

  BenchmarkException(String message) {
    super(message);
  }
}
