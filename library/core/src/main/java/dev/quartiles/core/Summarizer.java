package dev.quartiles.core;

import dev.quartiles.core.exact.Arithmetic;
import dev.quartiles.core.exact.Definition;
import dev.quartiles.core.exact.Percent;
import dev.quartiles.core.exact.Rank;
import dev.quartiles.core.runs.RankedValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Computes {@link Statistics} for values that may not fit in memory. Internal: it is public for the
 * Flink operators, and any release may change it.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc does allow the tag on a class.
public final class Summarizer {
  private static final int QUARTILES = 3;

  private final Statistics statistics;
  private final Arithmetic arithmetic;
  private final Percent[] percents;
  // By count. Small groups are many, and most of their cost would be these.
  private final Rank[] @Nullable [] fewRanks = new Rank[16][];

  /** {@code longValues} says whether codes stand for longs or for doubles. */
  public Summarizer(Statistics statistics, boolean longValues) {
    this.statistics = statistics;
    this.arithmetic = longValues ? Arithmetic.LONGS : Arithmetic.DOUBLES;
    this.percents = statistics.percentiles().stream().map(Percent::parse).toArray(Percent[]::new);
  }

  /**
   * One summary for each method, or none without values. All quartiles and percentiles take one
   * look-up. Whiskers take more only on a side that has outliers.
   */
  public List<Summary> summarize(RankedValues values) {
    long count = values.count();
    if (count == 0) {
      return List.of();
    }
    List<Method> methods = statistics.methods();
    Rank[] ranks = count < fewRanks.length ? fewRanks(count) : ranks(count);
    Found found = new Found(values, ranks);
    long min = found.codeAt(1);
    long max = found.codeAt(count);

    Number[] numbers = new Number[ranks.length];
    for (int i = 0; i < ranks.length; i++) {
      numbers[i] = valueAt(ranks[i], found);
    }
    List<Summary> summaries = new ArrayList<>(methods.size());
    int next = 0;
    for (Method method : methods) {
      Number q1 = numbers[next++];
      Number median = numbers[next++];
      Number q3 = numbers[next++];
      Map<String, Number> percentiles = percents.length == 0 ? Map.of() : new LinkedHashMap<>();
      for (String label : statistics.percentiles()) {
        percentiles.put(label, numbers[next++]);
      }
      summaries.add(
          new Summary(
              method.name(),
              count,
              arithmetic.value(min),
              q1,
              median,
              q3,
              arithmetic.value(max),
              arithmetic.range(q1, q3),
              percentiles,
              percents.length == 0 ? null : statistics.percentileMethodFor(method).name(),
              statistics.whiskers() ? whiskers(values, min, q1, q3, max) : null));
    }
    return summaries;
  }

  private Rank[] fewRanks(long count) {
    Rank[] known = fewRanks[(int) count];
    if (known == null) {
      known = ranks(count);
      fewRanks[(int) count] = known;
    }
    return known;
  }

  /** For each method in turn, the ranks of its quartiles and then of its percentiles. */
  private Rank[] ranks(long count) {
    Rank[] ranks = new Rank[statistics.methods().size() * (QUARTILES + percents.length)];
    int next = 0;
    for (Method method : statistics.methods()) {
      ranks[next++] = method.definition().rank(count, Percent.Q1);
      ranks[next++] = method.definition().rank(count, Percent.MEDIAN);
      ranks[next++] = method.definition().rank(count, Percent.Q3);
      Definition forPercentiles = statistics.percentileMethodFor(method).definition();
      for (Percent percent : percents) {
        ranks[next++] = forPercentiles.rank(count, percent);
      }
    }
    return ranks;
  }

  private Number valueAt(Rank rank, Found found) {
    return arithmetic.interpolate(found.codeAt(rank.floor()), found.codeAt(rank.ceiling()), rank);
  }

  private Whiskers whiskers(RankedValues values, long min, Number q1, Number q3, long max) {
    long count = values.count();
    long lowFence = arithmetic.lowFence(q1, q3, min);
    long highFence = arithmetic.highFence(q1, q3, max);
    long below = lowFence == min ? 0 : values.countBelow(lowFence);
    long above = highFence == max ? 0 : count - values.countBelow(highFence + 1);
    if (below + above == count) {
      return new Whiskers(q1, q3, below, above);
    }
    long low = below == 0 ? min : values.codesAt(new long[] {below + 1})[0];
    long high = above == 0 ? max : values.codesAt(new long[] {count - above})[0];
    return new Whiskers(arithmetic.value(low), arithmetic.value(high), below, above);
  }

  /** The codes at both ends and on both sides of each rank, fetched together. */
  private static final class Found {
    private final long[] wholeRanks;
    private final long[] codes;

    Found(RankedValues values, Rank[] ranks) {
      wholeRanks = Rank.wholeRanks(ranks, values.count());
      codes = values.codesAt(wholeRanks);
    }

    long codeAt(long rank) {
      return codes[Arrays.binarySearch(wholeRanks, rank)];
    }
  }
}
