package dev.quartiles.core.runs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RunPackerTest {
  private final RunPacker packer = new RunPacker();

  @ParameterizedTest
  @EnumSource
  void runsHoldEveryValueHoweverOftenItRepeats(Shape shape) {
    var random = new SplittableRandom(1);
    for (int distinct : new int[] {1, 90, 300, 1023, 1024, 1025, 5000, 2}) {
      long[] pool = shape.codes(random, distinct);
      for (int size : new int[] {511, 512, 5000, 2000}) {
        // The first values repeat in any case, so counting may have to give up half-way.
        check(
            LongStream.range(0, size)
                .map(i -> pool[(int) (i < 200 ? i % 2 : i) % distinct])
                .toArray());
      }
    }
  }

  @Test
  void repeatsThatShareASlotAreKeptApart() {
    long inverseOfTheHash = 0xF1DE83E19937733DL;
    for (int distinct : new int[] {5, 80}) {
      check(LongStream.range(0, 2000).map(i -> i % distinct * inverseOfTheHash).toArray());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCodeIsScaledOnlyIfItComesBackUnchanged(Shape shape) {
    long[] edges =
        DoubleStream.of(0x1p44, 0x1p44 - 1, -0x1p44, 1 - 0x1p44, 0x1p52, 0.5, -0.5, 4.9e-324)
            .mapToLong(Codes::of)
            .toArray();
    long[] codes =
        LongStream.concat(
                LongStream.of(edges), LongStream.of(shape.codes(new SplittableRandom(1), 300)))
            .toArray();
    for (int places = 0; places < 16; places++) {
      for (long code : codes) {
        double power = Double.parseDouble("1e" + places);
        double whole = Math.rint(Codes.toDouble(code) * power);
        boolean fits = Math.abs(whole) < 0x1p44 && Codes.of(whole / power) == code;
        assertThat(DecimalScale.toWhole(code, places))
            .isEqualTo(fits ? (long) whole : DecimalScale.MISFIT);
      }
    }
  }

  private void check(long[] codes) {
    var buffer = new CodeBuffer(1);
    Map<Long, Long> wanted = new TreeMap<>();
    for (long code : codes) {
      buffer.add(code, 1);
      wanted.merge(code, 1L, Long::sum);
    }
    var kernel = new Kernel(new MapPages(), 1 << 10);
    Map<Long, Long> found = new TreeMap<>();
    packer.pack(
        buffer, run -> kernel.visit(run, (code, count) -> found.merge(code, count, Long::sum)));
    assertThat(found).isEqualTo(wanted);
  }
}
