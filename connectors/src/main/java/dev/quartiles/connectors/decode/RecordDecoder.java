package dev.quartiles.connectors.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.quartiles.connectors.record.InputSpec;
import dev.quartiles.connectors.record.Row;
import dev.quartiles.connectors.record.Row.Status;
import dev.quartiles.connectors.record.UsageException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/** Decodes the records of one file, whose layout is known. For use by one thread. */
public abstract class RecordDecoder {
  /**
   * The layout of a CSV table.
   *
   * @param columns the column of each of {@link Fields#named}, counted from 0
   * @param width how many columns may hold something
   * @param padded whether spaces around unquoted text are layout rather than content
   * @param headerHex the bytes of the header row; empty if there is none
   */
  public record Table(
      char delimiter, List<Integer> columns, int width, boolean padded, String headerHex)
      implements Serializable {}

  final RowBuilder rows;

  private RecordDecoder(RowBuilder rows) {
    this.rows = rows;
  }

  public static RecordDecoder csv(
      InputSpec spec, Table table, TextEncoding encoding, Conventions conventions) {
    return new Csv(new RowBuilder(spec, encoding, conventions), table, spec.time() != null);
  }

  /** With {@code bareValues}, a record that is just a number is the value. */
  public static RecordDecoder json(
      InputSpec spec, boolean bareValues, TextEncoding encoding, Conventions conventions) {
    return new Json(new RowBuilder(spec, TextEncoding.UTF8, conventions), bareValues, encoding);
  }

  /**
   * Sets everything in the row but its origin. Bad data gives a rejected row, never an exception.
   *
   * @return false if this is no record at all, but an empty row or the header again
   * @throws UsageException at a header that puts the named columns elsewhere
   */
  public final boolean decode(byte[] bytes, int from, int to, Row row) {
    int start = afterByteOrderMark(bytes, from, to);
    if (isHeader(bytes, start, to)) {
      return false;
    }
    row.setPayload(bytes, from, to);
    rows.clear();
    try {
      fill(bytes, start, to);
      rows.build(row);
    } catch (Fault fault) {
      row.setRejected(fault.reason(), fault.sentence());
    }
    if (row.status() != Status.USED && isFiller(bytes, start, to)) {
      return false;
    }
    if (row.status() == Status.REJECTED && isOtherHeader(bytes, start, to)) {
      throw secondTable(row.origin().toString());
    }
    row.setWarning(rows.warnings().next());
    return true;
  }

  /** The refusal of a file that holds several tables. */
  public static UsageException secondTable(String place) {
    return new UsageException(
        place
            + " starts a second table with other columns. Put each table in a file of its own, and"
            + " give their folder as --input.");
  }

  /** Adds those of the named fields that the last record had, even as null. */
  public final void addFieldsFound(Set<String> found) {
    for (Cell cell : rows.cells()) {
      if (cell.kind != Cell.Kind.ABSENT) {
        found.add(cell.name);
      }
    }
  }

  /** Adds all the fields of a record that names its own. */
  public void addFieldNames(byte[] bytes, int from, int to, Set<String> names) {}

  abstract void fill(byte[] bytes, int from, int to) throws Fault;

  abstract boolean isFiller(byte[] bytes, int from, int to);

  boolean isHeader(byte[] bytes, int from, int to) {
    return false;
  }

  boolean isOtherHeader(byte[] bytes, int from, int to) {
    return false;
  }

  /** Files that were joined end to end have a mark at every seam. */
  static int afterByteOrderMark(byte[] b, int from, int to) {
    boolean marked =
        to - from >= 3
            && b[from] == (byte) 0xEF
            && b[from + 1] == (byte) 0xBB
            && b[from + 2] == (byte) 0xBF;
    return marked ? from + 3 : from;
  }

  static int firstNonSpace(byte[] b, int from, int to) {
    int at = from;
    while (at < to && isSpace(b[at])) {
      at++;
    }
    return at;
  }

  static int endWithoutSpace(byte[] b, int from, int to) {
    int at = to;
    while (at > from && isSpace(b[at - 1])) {
      at--;
    }
    return at;
  }

  private static boolean isSpace(byte c) {
    return c <= ' ' && (c == ' ' || c == '\t' || c == '\r' || c == '\n');
  }

  private static final class Csv extends RecordDecoder {
    private final CsvCells cells;
    private final byte[] header;
    private final CsvRows library;
    private final List<String> names;
    private final List<Integer> columns;
    private final boolean oneColumn;

    // A row of totals has no time, so where times are read it is rejected.
    private final boolean timed;

    Csv(RowBuilder rows, Table table, boolean timed) {
      super(rows);
      this.timed = timed;
      cells =
          new CsvCells(
              rows.cells(), table.columns(), table.delimiter(), table.width(), table.padded());
      header = HexFormat.of().parseHex(table.headerHex());
      library = new CsvRows(table.delimiter());
      names = header.length == 0 ? List.of() : library.split(header, 0, header.length);
      columns = table.columns();
      oneColumn = table.width() == 1;
    }

    @Override
    void fill(byte[] bytes, int from, int to) throws Fault {
      cells.read(bytes, from, to);
      if (!timed && cells.startsWithTotal(bytes, from, to)) {
        rows.warnings().add(Warnings.TOTAL_ROW);
      }
    }

    /** In a table of one column, an empty row is how a missing value looks. */
    @Override
    boolean isFiller(byte[] bytes, int from, int to) {
      return cells.isBlank(bytes, from, to)
          ? !oneColumn
          : Arrays.equals(bytes, from, to, header, 0, header.length);
    }

    /** Even where it reads as a number, unless it is nothing else. */
    @Override
    boolean isHeader(byte[] bytes, int from, int to) {
      return to - from == header.length
          && !oneColumn
          && Arrays.equals(bytes, from, to, header, 0, header.length);
    }

    @Override
    boolean isOtherHeader(byte[] bytes, int from, int to) {
      if (names.size() <= Collections.max(columns)
          || !new String(bytes, from, to - from, ISO_8859_1).contains(names.get(columns.get(0)))) {
        return false;
      }
      List<String> row = library.split(bytes, from, to);
      return names.stream().distinct().filter(n -> !n.isEmpty() && row.contains(n)).count() > 1
          && columns.stream().allMatch(column -> row.contains(names.get(column)))
          && columns.stream().anyMatch(c -> c >= row.size() || !row.get(c).equals(names.get(c)));
    }
  }

  private static final class Json extends RecordDecoder {
    private final JsonCells cells;

    Json(RowBuilder rows, boolean bareValues, TextEncoding encoding) {
      super(rows);
      cells = new JsonCells(rows.cells(), bareValues, encoding, rows.warnings());
    }

    @Override
    void fill(byte[] bytes, int from, int to) throws Fault {
      int start = firstNonSpace(bytes, from, to);
      if (start < to) {
        cells.read(bytes, start, endWithoutSpace(bytes, start, to));
      }
    }

    @Override
    boolean isFiller(byte[] bytes, int from, int to) {
      return firstNonSpace(bytes, from, to) == to;
    }

    @Override
    public void addFieldNames(byte[] bytes, int from, int to, Set<String> names) {
      cells.addFieldNames(bytes, from, to, names);
    }
  }
}
