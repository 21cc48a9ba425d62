package dev.quartiles.benchmarks.contenders;

import dev.quartiles.benchmarks.measure.Answer;
import dev.quartiles.benchmarks.traffic.Generator;
import dev.quartiles.benchmarks.traffic.Traffic;
import dev.quartiles.core.Method;
import dev.quartiles.core.Statistics;
import java.util.stream.LongStream;
import org.apache.datasketches.kll.KllDoublesSketch;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Values in, five numbers out, with the caller's array left as it was. */
@State(Scope.Thread)
public class KernelBenchmark {
  public static final int VALUES = 100_000;

  // Several inputs in turn, so that the processor cannot learn the branches of one.
  private final double[][] inputs = new double[8][];
  private final Statistics statistics = Statistics.of(Method.HF7);
  private int turn;

  public KernelBenchmark() {
    Generator generator = new Generator(Traffic.steady(Traffic.Values.FULL_PRECISION));
    for (int i = 0; i < inputs.length; i++) {
      long first = (long) i * VALUES;
      inputs[i] = LongStream.range(first, first + VALUES).mapToDouble(generator::value).toArray();
    }
  }

  @Benchmark
  public double[] ours() {
    return Answer.fiveNumbers(statistics.summarize(next()).get(0));
  }

  @Benchmark
  public double[] sort() {
    return FiveNumbers.bySorting(next().clone(), VALUES);
  }

  @Benchmark
  public double[] selection() {
    return FiveNumbers.bySelection(next().clone());
  }

  @Benchmark
  public double[] kll() {
    KllDoublesSketch sketch = KllDoublesSketch.newHeapInstance(FiveNumbers.KLL_K);
    sketch.update(next(), 0, VALUES);
    return sketch.getQuantiles(FiveNumbers.SHARES);
  }

  private double[] next() {
    turn = (turn + 1) % inputs.length;
    return inputs[turn];
  }
}
