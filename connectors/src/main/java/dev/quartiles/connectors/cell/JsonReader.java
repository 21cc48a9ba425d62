package dev.quartiles.connectors.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartiles.connectors.cell.Cell.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON of any shape where it lies, and allocates nothing. It checks every byte, but converts
 * only what a slot wants. DecodeBenchmark measures what that saves beside Jackson.
 *
 * <p>It says nothing about what it refuses. That is all broken JSON, and a little that is not:
 * other encodings than UTF-8, halves of surrogate pairs, and numbers near the limit on length.
 */
final class JsonReader {
  private static final Word TRUE = Word.of("true");
  private static final Word FALSE = Word.of("false");
  private static final Word NULL = Word.of("null");
  private static final Word SCHEMA = Word.of("\"schema\"");
  // Python writes these bare.
  private static final Word NAN = Word.of("NaN");
  private static final Word INFINITY = Word.of("Infinity");

  /** In place of a position. */
  static final int REFUSED = -1;

  /** Up to eight characters of ASCII. */
  private record Word(long bytes, int length) {
    static Word of(String text) {
      return new Word(Bytes.word(text.getBytes(UTF_8), 0), text.length());
    }
  }

  private final JsonStrings strings;
  private boolean sawSchema;

  /** Unless the text is in UTF-8, it is read only if it is all ASCII. */
  JsonReader(boolean utf8) {
    strings = new JsonStrings(utf8);
  }

  /** False if the text is refused. The slot may then have some of it. */
  boolean read(byte[] b, int from, int to, Slot into) {
    sawSchema = false;
    try {
      int end = value(b, token(b, from, to), to, into, 0);
      return end != REFUSED && token(b, end, to) == to;
    } catch (Fault beyondLimit) {
      // The text may also be broken, which counts for more.
      return false;
    }
  }

  /** Whether the last value had an object named {@code schema} at its top. */
  boolean hadSchema() {
    return sawSchema;
  }

  /** Each of these reads from the first byte of a value, and returns where the value ends. */
  private int value(byte[] b, int at, int to, @Nullable Slot slot, int depth) throws Fault {
    int first = peek(b, at, to);
    if (first == '"') {
      int end = strings.end(b, at + 1, to);
      return end == REFUSED || slot == null || strings.fill(b, at + 1, end - 1, slot)
          ? end
          : REFUSED;
    }
    if (first == '{') {
      return object(b, at, to, slot, depth);
    }
    if (first == '[') {
      return array(b, at, to, slot, depth);
    }
    return first >= 'f' ? literal(b, at, to, slot) : number(b, at, to, slot);
  }

  private int object(byte[] b, int from, int to, @Nullable Slot slot, int depth) throws Fault {
    if (depth == Limits.NESTING) {
      return REFUSED;
    }
    if (slot != null) {
      slot.object();
    }
    int at = token(b, from + 1, to);
    if (peek(b, at, to) == '}') {
      return at + 1;
    }
    while (peek(b, at, to) == '"') {
      int name = at;
      at = strings.end(b, name + 1, to);
      if (at == REFUSED) {
        break;
      }
      Slot member = null;
      if (!strings.hadEscape()) {
        member = slot == null ? null : slot.member(b, name + 1, at - 1);
      } else if (strings.unescape(b, name + 1, at - 1) && !(depth == 0 && strings.is("schema"))) {
        member = slot == null ? null : strings.member(slot);
      } else {
        break;
      }
      at = token(b, at, to);
      if (peek(b, at, to) != ':') {
        break;
      }
      at = token(b, at + 1, to);
      if (depth == 0 && peek(b, at, to) == '{') {
        sawSchema |= after(b, name, to, SCHEMA) != REFUSED;
      }
      at = value(b, at, to, member, depth + 1);
      if (at == REFUSED) {
        break;
      }
      at = token(b, at, to);
      int next = peek(b, at, to);
      if (next != ',') {
        return next == '}' ? at + 1 : REFUSED;
      }
      at = token(b, at + 1, to);
    }
    return REFUSED;
  }

  private int array(byte[] b, int from, int to, @Nullable Slot slot, int depth) throws Fault {
    if (depth == Limits.NESTING) {
      return REFUSED;
    }
    if (slot != null) {
      slot.array();
    }
    int at = token(b, from + 1, to);
    if (peek(b, at, to) == ']') {
      return at + 1;
    }
    for (int index = 0; ; index++) {
      at = value(b, at, to, slot == null ? null : slot.element(index), depth + 1);
      if (at == REFUSED) {
        return REFUSED;
      }
      at = token(b, at, to);
      int next = peek(b, at, to);
      if (next != ',') {
        return next == ']' ? at + 1 : REFUSED;
      }
      at = token(b, at + 1, to);
    }
  }

  private static int literal(byte[] b, int at, int to, @Nullable Slot slot) throws Fault {
    byte first = b[at];
    int end = after(b, at, to, first == 'n' ? NULL : first == 't' ? TRUE : FALSE);
    if (end == REFUSED || slot == null) {
      return end;
    }
    if (first == 'n') {
      slot.fillNull();
    } else {
      slot.fillBoolean(first == 't');
    }
    return end;
  }

  private static int number(byte[] b, int from, int to, @Nullable Slot slot) throws Fault {
    int start = peek(b, from, to) == '-' ? from + 1 : from;
    int at = peek(b, start, to) == '0' ? start + 1 : digits(b, start, to);
    if (at == REFUSED) {
      at = Math.max(after(b, from, to, NAN), after(b, start, to, INFINITY));
    } else {
      at = peek(b, at, to) == '.' ? digits(b, at + 1, to) : at;
      if (at != REFUSED && (peek(b, at, to) | ' ') == 'e') {
        int sign = peek(b, at + 1, to);
        at = digits(b, sign == '-' || sign == '+' ? at + 2 : at + 1, to);
      }
    }
    if (at - from > Limits.NUMBER_CHARS) {
      return REFUSED;
    }
    if (at != REFUSED && slot != null) {
      slot.fill(Kind.NUMBER, b, from, at);
    }
    return at;
  }

  private static int digits(byte[] b, int from, int to) {
    int at = Bytes.endOfDigits(b, from, to);
    return at <= from ? REFUSED : at;
  }

  /** Where the word ends, if it is here. */
  private static int after(byte[] b, int at, int to, Word word) {
    int end = at + word.length;
    return end <= to && Bytes.start(b, at, end) == word.bytes ? end : REFUSED;
  }

  /** Steps over spaces. */
  private static int token(byte[] b, int from, int to) {
    return from < to && b[from] <= ' ' ? Margins.firstNonSpace(b, from, to) : from;
  }

  private static int peek(byte[] b, int at, int to) {
    return at < to ? b[at] : 0;
  }
}
