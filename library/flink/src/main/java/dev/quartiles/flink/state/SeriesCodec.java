package dev.quartiles.flink.state;

import dev.quartiles.core.runs.ByteWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * Writes a series as its key's own bytes, then its slot in two bytes. The slot is the field's
 * index, plus the number of fields for each level of a roll-up. For one thread.
 */
public final class SeriesCodec<K> {
  /** How many slots there are. */
  public static final int SLOTS = 1 << Character.SIZE;

  static final int SLOT_BYTES = Character.BYTES;

  private final TypeSerializer<K> keys;
  private final DataOutputSerializer out = new DataOutputSerializer(64);
  private final DataInputDeserializer in = new DataInputDeserializer();

  /** A codec with its own copy of the key serializer. */
  public SeriesCodec(TypeSerializer<K> keys) {
    this.keys = keys.duplicate();
  }

  /** The series of a key and slot. */
  public Series encode(K key, int slot) throws IOException {
    out.clear();
    keys.serialize(key, out);
    out.writeChar(slot);
    return new Series(out.getCopyOfBuffer());
  }

  /** The series of a roll-up that has left no key. */
  public static Series keyless(int slot) {
    return new Series(new byte[] {(byte) (slot >>> Byte.SIZE), (byte) slot});
  }

  /** Whether no key was written. */
  public static boolean isKeyless(Series series) {
    return series.length() == SLOT_BYTES;
  }

  /** The series of the same key, so many slots further. */
  public static Series shifted(Series series, int slots) {
    if (slots == 0) {
      return series;
    }
    byte[] bytes = series.bytes().clone();
    ByteBuffer.wrap(bytes).putChar(bytes.length - SLOT_BYTES, (char) (slot(series) + slots));
    return new Series(bytes);
  }

  /** Appends a key's bytes, and returns its shard. */
  public int writeKey(K key, ByteWriter target, Shards shards) throws IOException {
    out.clear();
    keys.serialize(key, out);
    target.putRaw(out.getSharedBuffer(), 0, out.length());
    return shards.ofKey(out.getSharedBuffer(), out.length());
  }

  /** Appends a series with its length, where {@link #writeKey} has put its key in a range. */
  public static void writeSeries(ByteWriter keys, int from, int to, int slot, ByteWriter target) {
    target.putVarint(to - from + SLOT_BYTES).putRaw(keys.array(), from, to);
    target.putByte(slot >>> Byte.SIZE).putByte(slot);
  }

  /** The key of a series. */
  public K key(Series series) throws IOException {
    in.setBuffer(series.bytes());
    return keys.deserialize(in);
  }

  /** The slot of a series. */
  public static int slot(Series series) {
    byte[] bytes = series.bytes();
    return (bytes[bytes.length - 2] & 0xFF) << 8 | (bytes[bytes.length - 1] & 0xFF);
  }

  /** Describes how keys are written, for {@link #reads}. */
  public byte[] format() throws IOException {
    out.clear();
    TypeSerializerSnapshot.writeVersionedSnapshot(out, keys.snapshotConfiguration());
    return out.getCopyOfBuffer();
  }

  /** Whether keys that were written in the given format have the same bytes now. */
  public boolean reads(byte[] format, ClassLoader classes) throws IOException {
    in.setBuffer(format);
    TypeSerializerSnapshot<K> old = TypeSerializerSnapshot.readVersionedSnapshot(in, classes);
    return keys.snapshotConfiguration().resolveSchemaCompatibility(old).isCompatibleAsIs();
  }

  /** A key that later changes to the given one do not reach. */
  public K copy(K key) {
    return keys.isImmutableType() ? key : keys.copy(key);
  }
}
