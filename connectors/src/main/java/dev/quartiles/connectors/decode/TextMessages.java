package dev.quartiles.connectors.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartiles.connectors.decode.Cell.Kind;
import dev.quartiles.connectors.record.InputFormat;
import dev.quartiles.connectors.record.InputSpec;
import dev.quartiles.connectors.record.UsageException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Fills cells from a message that is text: JSON, a CSV line or just a number. The first byte and
 * the way the fields are named tell these apart.
 */
final class TextMessages {
  /** Rarest in ordinary text first, so that {@code a;1,5} has two columns. */
  private static final String DELIMITERS = "\t;|,";

  private final InputSpec spec;
  private final List<Cell> cells;
  private final @Nullable Charset charset;
  private final JsonCells json;
  private final @Nullable Cell bare;
  private final String delimiters;
  // One for each delimiter; none unless every field is a column number.
  private final CsvCells[] csv;
  private final int columnsNeeded;

  TextMessages(InputSpec spec, List<Cell> cells, Warnings warnings) {
    this.spec = spec;
    this.cells = cells;
    boolean utf8 = spec.encoding() == null || spec.encoding().equals(UTF_8.name());
    charset = utf8 ? null : Charset.forName(spec.encoding());
    json = new JsonCells(cells, true, TextEncoding.UTF8, warnings);
    bare = cells.stream().filter(cell -> Fields.takesBareValue(cell.name)).findAny().orElse(null);
    List<Integer> columns = cells.stream().map(cell -> Fields.position(cell.name)).toList();
    columnsNeeded = columns.stream().mapToInt(column -> column + 1).max().orElse(0);
    boolean numbered = !columns.contains(-1) && spec.format() != InputFormat.JSON;
    boolean saidCsv = spec.format() == InputFormat.CSV || spec.delimiter() != null;
    if (saidCsv && !numbered && (bare == null || cells.size() > 1)) {
      throw new UsageException(
          "CSV on Kafka has no header, so fields have no names. Give each by its column, such as"
              + " --key '#1' --value '#3'.");
    }
    if (spec.delimiter() != null) {
      delimiters = spec.delimiter().toString();
    } else {
      boolean decimalComma = spec.decimalMark() != null && spec.decimalMark() == ',';
      delimiters = decimalComma && columnsNeeded == 1 ? DELIMITERS.replace(",", "") : DELIMITERS;
    }
    csv = new CsvCells[numbered ? delimiters.length() : 0];
    for (int i = 0; i < csv.length; i++) {
      csv[i] = new CsvCells(cells, columns, delimiters.charAt(i), Integer.MAX_VALUE, true);
    }
  }

  void read(byte[] bytes, int from, int to) throws Fault {
    if (charset == null) {
      readUtf8(bytes, from, to);
      return;
    }
    String text = TextEncoding.strictly(charset, bytes, from, to);
    if (text == null) {
      throw new TextEncoding(charset.name(), false).invalid("The message");
    }
    byte[] utf8 = text.getBytes(UTF_8);
    readUtf8(utf8, 0, utf8.length);
  }

  private void readUtf8(byte[] bytes, int from, int to) throws Fault {
    int unmarked = RecordDecoder.afterByteOrderMark(bytes, from, to);
    int start = RecordDecoder.firstNonSpace(bytes, unmarked, to);
    int end = RecordDecoder.endWithoutSpace(bytes, start, to);
    if (start == end || cells.isEmpty()) {
      return;
    }
    byte first = bytes[start];
    boolean mayBeJson = spec.format() != InputFormat.CSV && spec.delimiter() == null;
    if (mayBeJson && (first == '{' || (first == '[' && bytes[end - 1] == ']'))) {
      json.read(bytes, start, end);
    } else if (first == 0 && end - start > 5) {
      throw Fault.malformed(
          "The message looks like Avro in Confluent framing: see --schema-registry.");
    } else if (csv.length > 0) {
      // A leading tab is an empty first column.
      readCsv(bytes, unmarked, end);
    } else if (bare != null && first != '"') {
      readBare(bytes, start, end, bare);
    } else {
      json.read(bytes, start, end);
    }
  }

  private void readBare(byte[] bytes, int from, int to, Cell cell) throws Fault {
    boolean plain = true;
    boolean comma = false;
    for (int at = from; at < to; at++) {
      plain &= (bytes[at] >= '0' && bytes[at] <= '9') || bytes[at] == '.';
      comma |= bytes[at] == ',';
    }
    cell.set(Kind.TEXT, bytes, from, to);
    if (plain) {
      return;
    }
    String text = cell.stripped(TextEncoding.UTF8);
    // Unless the user said so, 17,5 may as well be two columns.
    boolean number = NumberSpelling.isNumber(text) && (!comma || spec.decimalMark() != null);
    if (!number && !NumberSpelling.isMissing(text)) {
      throw Fault.malformed(
          "The message is neither JSON nor a number."
              + (comma ? " If it is CSV, name its columns as in --value '#2'." : ""));
    }
  }

  /** Takes the first delimiter that gives the line enough columns. */
  private void readCsv(byte[] bytes, int from, int to) throws Fault {
    int present = 0;
    boolean quoted = false;
    for (int at = from; at < to; at++) {
      byte c = bytes[at];
      if (c == '"') {
        quoted = !quoted;
      } else if (!quoted && c == '\n') {
        throw Fault.malformed("The message has several lines, but may hold only one CSV row.");
      } else if (!quoted && (c < '0' || c > '9') && delimiters.indexOf(c) >= 0) {
        present |= 1 << delimiters.indexOf(c);
      }
    }
    if (present == 0) {
      present = 1 << (csv.length - 1);
    }
    for (; present != 0; present &= present - 1) {
      if (csv[Integer.numberOfTrailingZeros(present)].read(bytes, from, to) >= columnsNeeded) {
        return;
      }
    }
    throw Fault.malformed("The message is not a CSV row of " + columnsNeeded + " columns or more.");
  }

  void addFieldNames(byte[] bytes, Set<String> names) {
    json.addFieldNames(bytes, 0, bytes.length, names);
  }
}
