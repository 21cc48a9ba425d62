package dev.quartiles.connectors.result;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.base.TypeSerializerSingleton;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;
import org.jspecify.annotations.Nullable;

/**
 * The binary form of a {@link Result}. Each record carries its version, because an unaligned
 * checkpoint stores records in flight without a serializer snapshot.
 *
 * <pre>
 * version:byte flags:byte key:string field:string [start:long] [end:long] summary revision:int
 * </pre>
 */
final class ResultSerializer extends TypeSerializerSingleton<Result> {
  static final ResultSerializer INSTANCE = new ResultSerializer();

  private static final long serialVersionUID = 1L;
  private static final int VERSION = 1;

  /** A timing is stored as its index here, in the two lowest bits of the flags. */
  private static final List<String> TIMINGS = List.of(Result.ON_TIME, Result.EARLY, Result.LATE);

  private static final int TIMING_BITS = 3;
  private static final int HAS_START = 4;
  private static final int HAS_END = 8;
  private static final int RETRACTED = 16;

  static void write(Result result, DataOutput out) throws IOException {
    out.writeByte(VERSION);
    out.writeByte(
        TIMINGS.indexOf(result.timing())
            | (result.start() == null ? 0 : HAS_START)
            | (result.end() == null ? 0 : HAS_END)
            | (result.retracted() ? RETRACTED : 0));
    StringValue.writeString(result.key(), out);
    StringValue.writeString(result.field(), out);
    writeTime(result.start(), out);
    writeTime(result.end(), out);
    SummaryFormat.write(result.summary(), out);
    out.writeInt(result.revision());
  }

  static Result read(DataInput in) throws IOException {
    SummaryFormat.requireVersion(in.readUnsignedByte(), VERSION);
    int flags = in.readUnsignedByte();
    return new Result(
        StringValue.readString(in),
        StringValue.readString(in),
        (flags & HAS_START) == 0 ? null : Instant.ofEpochMilli(in.readLong()),
        (flags & HAS_END) == 0 ? null : Instant.ofEpochMilli(in.readLong()),
        SummaryFormat.read(in),
        TIMINGS.get(flags & TIMING_BITS),
        in.readInt(),
        (flags & RETRACTED) != 0);
  }

  private static void writeTime(@Nullable Instant time, DataOutput out) throws IOException {
    if (time != null) {
      out.writeLong(time.toEpochMilli());
    }
  }

  @Override
  public void serialize(Result result, DataOutputView target) throws IOException {
    write(result, target);
  }

  @Override
  public Result deserialize(DataInputView source) throws IOException {
    return read(source);
  }

  @Override
  public Result deserialize(Result reuse, DataInputView source) throws IOException {
    return read(source);
  }

  @Override
  public boolean isImmutableType() {
    return true;
  }

  @Override
  @SuppressWarnings("NullAway") // Flink's way to say that instances cannot be reused.
  public Result createInstance() {
    return null;
  }

  @Override
  public Result copy(Result from) {
    return from;
  }

  @Override
  public Result copy(Result from, Result reuse) {
    return from;
  }

  @Override
  public void copy(DataInputView source, DataOutputView target) throws IOException {
    write(read(source), target);
  }

  @Override
  public int getLength() {
    return -1;
  }

  @Override
  public TypeSerializerSnapshot<Result> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Public because Flink creates it by name on restore. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<Result> {
    public Snapshot() {
      super(() -> INSTANCE);
    }
  }
}
