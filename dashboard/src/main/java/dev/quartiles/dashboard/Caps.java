package dev.quartiles.dashboard;

/**
 * What bounds the dashboard's memory.
 *
 * @param series how many combinations of key, field and method are kept
 * @param windows how many results are kept of each series
 * @param bytes the estimated heap of all results together
 */
record Caps(int series, int windows, long bytes) {
  /**
   * 10,000 series are some 100,000 samples a scrape, about what one Prometheus target should have.
   * 1,000 windows are a pixel each on a laptop. 64 MiB fit a heap of 256 MB with room to serve.
   */
  static final Caps DEFAULT = new Caps(10_000, 1_000, 64L << 20);
}
