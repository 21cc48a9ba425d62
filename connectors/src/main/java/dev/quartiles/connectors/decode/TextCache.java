package dev.quartiles.connectors.decode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the string that recent bytes decoded to. A key that repeats is then the same object:
 * nothing is allocated, its hash is known, and a map finds it by identity.
 */
final class TextCache {
  // Direct-mapped. A few hundred keys rarely collide, and a full cache holds under 2 MB.
  private static final int SLOT_BITS = 12;
  private static final int LONGEST = 128;

  private final byte[][] sources = new byte[1 << SLOT_BITS][];
  private final @Nullable String[] texts = new String[1 << SLOT_BITS];

  @Nullable String get(byte[] bytes, int from, int to) {
    int length = to - from;
    if (length > LONGEST) {
      return null;
    }
    int slot = slot(bytes, from, to);
    byte[] source = sources[slot];
    if (source == null || source.length != length) {
      return null;
    }
    // Keys are short, and for those a loop is quicker than the set-up of Arrays.equals.
    for (int i = 0; i < length; i++) {
      if (source[i] != bytes[from + i]) {
        return null;
      }
    }
    return texts[slot];
  }

  void put(byte[] bytes, int from, int to, String text) {
    if (to - from > LONGEST) {
      return;
    }
    int slot = slot(bytes, from, to);
    byte[] source = sources[slot];
    if (source != null && source.length == to - from) {
      System.arraycopy(bytes, from, source, 0, source.length);
    } else {
      sources[slot] = Arrays.copyOfRange(bytes, from, to);
    }
    texts[slot] = text;
  }

  private static int slot(byte[] bytes, int from, int to) {
    int hash = 0;
    for (int i = from; i < to; i++) {
      hash = 31 * hash + bytes[i];
    }
    return (hash * 0x9E3779B1) >>> (Integer.SIZE - SLOT_BITS);
  }
}
