package dev.quartiles.benchmarks.report;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Our job beside one peer, on the same input.
 *
 * @param ratio the peer's time over ours, taken in each round: above 1 where we are faster
 * @param ourRate in million records a second, at the median time; likewise {@code peerRate}
 * @param figures whatever else the workload reports, by name
 */
public record Comparison(
    String workload,
    String peer,
    Spread ratio,
    long records,
    double ourRate,
    double peerRate,
    Map<String, Double> figures) {

  /** From the seconds that each round took. */
  public static Comparison of(
      String workload, String peer, long records, double[] ours, double[] theirs) {
    double millions = (double) records / 1e6;
    return new Comparison(
        workload,
        peer,
        Spread.of(IntStream.range(0, ours.length).mapToDouble(i -> theirs[i] / ours[i]).toArray()),
        records,
        millions / Spread.of(ours).median(),
        millions / Spread.of(theirs).median(),
        Map.of());
  }

  public Comparison with(String figure, double value) {
    Map<String, Double> more = new LinkedHashMap<>(figures);
    more.put(figure, value);
    return new Comparison(workload, peer, ratio, records, ourRate, peerRate, more);
  }
}
