package dev.quartiles.benchmarks.contenders;

import dev.quartiles.benchmarks.measure.Answer;
import java.io.IOException;
import java.util.Arrays;
import org.apache.datasketches.kll.KllDoublesSketch;
import org.apache.datasketches.memory.Memory;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.CopyableValue;

/**
 * What a peer keeps for one key and window. Each writes and copies itself, so no Kryo is involved,
 * and on the heap backend that happens only at checkpoints. Flink instantiates them by name.
 */
public abstract class Accumulator<T extends Accumulator<T>> implements CopyableValue<T> {
  private static final long serialVersionUID = 1;

  abstract T empty();

  abstract void add(double value);

  abstract Answer answer(String key, long end);

  @Override
  public int getBinaryLength() {
    return -1;
  }

  @Override
  public T copy() {
    T copy = empty();
    copyTo(copy);
    return copy;
  }

  @Override
  public void copy(DataInputView source, DataOutputView target) throws IOException {
    T value = empty();
    value.read(source);
    value.write(target);
  }

  /** Every value, in a growing primitive array that is sorted at the end. */
  public static final class Values extends Accumulator<Values> {
    private static final long serialVersionUID = 1;

    private double[] values = new double[8];
    private int size;

    @Override
    Values empty() {
      return new Values();
    }

    @Override
    void add(double value) {
      if (size == values.length) {
        values = Arrays.copyOf(values, Math.max(8, 2 * size));
      }
      values[size++] = value;
    }

    @Override
    Answer answer(String key, long end) {
      return Answer.of(key, end, size, FiveNumbers.bySorting(values, size));
    }

    @Override
    public void copyTo(Values target) {
      target.values = values.clone();
      target.size = size;
    }

    @Override
    public void write(DataOutputView out) throws IOException {
      out.writeInt(size);
      for (int i = 0; i < size; i++) {
        out.writeDouble(values[i]);
      }
    }

    @Override
    public void read(DataInputView in) throws IOException {
      size = in.readInt();
      values = new double[size];
      for (int i = 0; i < size; i++) {
        values[i] = in.readDouble();
      }
    }
  }

  /** A DataSketches KLL sketch: approximate, in a few kilobytes. */
  public static final class Sketch extends Accumulator<Sketch> {
    private static final long serialVersionUID = 1;

    private KllDoublesSketch sketch = KllDoublesSketch.newHeapInstance(FiveNumbers.KLL_K);

    @Override
    Sketch empty() {
      return new Sketch();
    }

    @Override
    void add(double value) {
      sketch.update(value);
    }

    void addAll(Sketch other) {
      sketch.merge(other.sketch);
    }

    @Override
    Answer answer(String key, long end) {
      return Answer.of(key, end, sketch.getN(), FiveNumbers.estimated(sketch));
    }

    @Override
    public void copyTo(Sketch target) {
      target.sketch = KllDoublesSketch.heapify(Memory.wrap(sketch.toByteArray()));
    }

    @Override
    public void write(DataOutputView out) throws IOException {
      byte[] bytes = sketch.toByteArray();
      out.writeInt(bytes.length);
      out.write(bytes);
    }

    @Override
    public void read(DataInputView in) throws IOException {
      byte[] bytes = new byte[in.readInt()];
      in.readFully(bytes);
      sketch = KllDoublesSketch.heapify(Memory.wrap(bytes));
    }
  }

  /** Only a count: the least that a keyed Flink window can do with a record. */
  public static final class Count extends Accumulator<Count> {
    private static final long serialVersionUID = 1;

    private long count;

    @Override
    Count empty() {
      return new Count();
    }

    @Override
    void add(double value) {
      count++;
    }

    @Override
    Answer answer(String key, long end) {
      return new Answer(key, end, count, 0, 0, 0, 0, 0);
    }

    @Override
    public void copyTo(Count target) {
      target.count = count;
    }

    @Override
    public void write(DataOutputView out) throws IOException {
      out.writeLong(count);
    }

    @Override
    public void read(DataInputView in) throws IOException {
      count = in.readLong();
    }
  }
}
