package dev.quartiles.benchmarks.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartiles.connectors.result.Result;
import dev.quartiles.connectors.result.ResultSchema;
import dev.quartiles.connectors.result.print.ResultJson;
import dev.quartiles.core.Method;
import dev.quartiles.core.Statistics;
import dev.quartiles.core.Summary;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Results as a job writes them for many keys, minute by minute, with every digit of a double, two
 * percentiles and whiskers. In the last minutes one quick key becomes five times slower.
 */
public final class DayOfResults {
  public static final int MINUTES = 24 * 60;
  public static final String SLOWED_KEY = key(0);

  private static final int SLOW_MINUTES = 3;

  private final Statistics statistics =
      Statistics.of(Method.HF7).withPercentiles("95", "99").withWhiskers();
  private final ResultJson json =
      new ResultJson(
          new ResultSchema(List.of("service"), List.of("ms"), statistics, ZoneOffset.UTC));
  private final SplittableRandom random = new SplittableRandom(1);
  private final int keys;

  public DayOfResults(int keys) {
    this.keys = keys;
  }

  public long count() {
    return (long) keys * MINUTES;
  }

  /** The record at an index, by minute and then by key. */
  public String record(long index) {
    long minute = index / keys;
    int key = (int) (index % keys);
    double factor = key == 0 && minute >= MINUTES - SLOW_MINUTES ? 5 : 1 + key % 40;
    double[] values = random.doubles(50).map(share -> factor * Generator.latency(share)).toArray();
    Instant start = Instant.ofEpochMilli(Traffic.START + minute * Traffic.MINUTE);
    Summary summary = statistics.summarize(values).get(0);
    Result result =
        new Result(
            key(key),
            "ms",
            start,
            start.plusMillis(Traffic.MINUTE),
            summary,
            Result.ON_TIME,
            0,
            false);
    return new String(json.value(result), UTF_8);
  }

  private static String key(int number) {
    return "service-" + number;
  }
}
