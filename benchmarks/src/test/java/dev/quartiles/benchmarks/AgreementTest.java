package dev.quartiles.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartiles.benchmarks.contenders.Contender;
import dev.quartiles.benchmarks.contenders.Trial;
import dev.quartiles.benchmarks.measure.Answer;
import dev.quartiles.benchmarks.measure.Digest;
import dev.quartiles.benchmarks.measure.Digest.Agreement;
import dev.quartiles.benchmarks.measure.Outcome;
import dev.quartiles.benchmarks.measure.Outcome.Figure;
import dev.quartiles.benchmarks.traffic.Generator;
import dev.quartiles.benchmarks.traffic.Traffic;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The checks that make a ratio worth reporting. */
class AgreementTest {
  @Test
  void ourJobAgreesWithListAndSort() throws Exception {
    // Three seconds of event time.
    Traffic traffic =
        Traffic.steady(Traffic.Values.FULL_PRECISION).withRecords(100_000).withWindows(2000, 1000);
    Outcome outcome = new Trial(Contender.OURS, traffic, "", List.of()).run();
    Digest ours = outcome.digest();
    Digest list = new Trial(Contender.LIST, traffic, "", List.of()).run().digest();

    assertThat(ours.answers()).isEqualTo(4 * 100);
    assertThat(ours.values()).isEqualTo(2 * 100_000);
    assertThat(ours.agrees(list, Agreement.EXACT)).as("%s and %s", ours, list).isTrue();
    // Figures are found by the names of metrics, which would otherwise change unnoticed.
    assertThat(outcome.figures())
        .containsKeys(
            Figure.BYTES_WRITTEN,
            Figure.PEAK_STORED_BYTES,
            Figure.BYTES_READ_AFTER_INPUT,
            Figure.CHECKPOINTS_COMPLETED);
  }

  @Test
  void aDigestForgivesOrderAndTheLastBitButNoMore() {
    Answer other = new Answer("b", 0, 5, 1, 2, 7, 8, 9);
    Digest digest = digest(withMedian(3), other);
    assertThat(digest.agrees(digest(other, withMedian(Math.nextUp(3.0))), Agreement.EXACT))
        .isTrue();
    assertThat(digest.agrees(digest(withMedian(3 + 1e-12), other), Agreement.EXACT)).isFalse();
    assertThat(digest.agrees(digest(withMedian(3.5), other), Agreement.WINDOWS)).isTrue();
    assertThat(digest.agrees(digest(other, other), Agreement.WINDOWS)).isFalse();
  }

  @Test
  void theGiantWindowIsAShuffleOfKnownDistinctValues() {
    for (long count : new long[] {1, 2, 1024, 1025, 50_000}) {
      Generator generator = new Generator(Traffic.giant(count));
      assertThat(
              LongStream.range(0, count)
                  .mapToDouble(generator::value)
                  .distinct()
                  .sorted()
                  .toArray())
          .isEqualTo(LongStream.range(0, count).mapToDouble(generator::sorted).toArray());
    }
  }

  private static Answer withMedian(double median) {
    return new Answer("a", 0, 5, 1, 2, median, 4, 5);
  }

  private static Digest digest(Answer first, Answer second) {
    return new Digest.Builder().add(first).add(second).build();
  }
}
