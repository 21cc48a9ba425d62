package dev.quartiles.sql;

import dev.quartiles.core.exact.Rank;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.GenericRowData;

/** One call of a function, which computes its result from the values at a few ranks. */
record Call(String text, Shape shape, ValueType type, Question question) {
  /**
   * The result, in Flink's internal classes.
   *
   * @param count how many values the group has, at least one
   * @param codesAt gives the codes at strictly ascending ranks
   */
  Object answer(long count, UnaryOperator<long[]> codesAt) {
    Rank[] ranks = question.ranks(count);
    long[] wanted = Rank.wholeRanks(ranks, count);
    long[] codes = codesAt.apply(wanted);
    LongUnaryOperator codeAt = rank -> codes[Arrays.binarySearch(wanted, rank)];

    Object[] numbers = new Object[ranks.length];
    for (int i = 0; i < ranks.length; i++) {
      Rank rank = ranks[i];
      numbers[i] =
          type.interpolate(
              codeAt.applyAsLong(rank.floor()), codeAt.applyAsLong(rank.ceiling()), rank);
    }
    return switch (shape) {
      case QUANTILE -> numbers[0];
      case QUANTILES -> new GenericArrayData(numbers);
      case QUARTILES ->
          GenericRowData.of(
              count,
              type.value(codeAt.applyAsLong(1)),
              numbers[0],
              numbers[1],
              numbers[2],
              type.value(codeAt.applyAsLong(count)),
              type.range(numbers[0], numbers[2]));
    };
  }
}
