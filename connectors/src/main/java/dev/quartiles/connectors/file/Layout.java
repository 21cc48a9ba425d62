package dev.quartiles.connectors.file;

import dev.quartiles.connectors.decode.Conventions;
import dev.quartiles.connectors.decode.RecordDecoder;
import dev.quartiles.connectors.decode.RecordDecoder.Table;
import dev.quartiles.connectors.file.RecordScanner.Mark;
import dev.quartiles.connectors.record.InputSpec;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a file's records start, and how to cut them apart and decode them.
 *
 * @param table for CSV only
 * @param bareValues for JSON only: whether the records are plain numbers rather than objects
 * @param markElsewhere the decimal mark that the other columns of a table show, if any
 * @param rowsAreOneWider whether each sampled row of a table has one cell more than its header
 */
record Layout(
    TextFile file,
    Framing framing,
    Mark start,
    @Nullable Table table,
    boolean bareValues,
    Conventions.@Nullable Answer markElsewhere,
    boolean rowsAreOneWider)
    implements Serializable {

  enum Framing {
    LINES,
    JSON_ARRAY,
    JSON_VALUES
  }

  static Layout json(TextFile file, Framing framing, Mark start, boolean bareValues) {
    return new Layout(file, framing, start, null, bareValues, null, false);
  }

  /** Scans all records without using up a pipe. */
  RecordScanner look() throws IOException {
    return scanner(file.open(start.offset()), start, RecordScanner.TO_THE_END);
  }

  /** Scans a part for the last time. */
  RecordScanner read(Mark from, long endOffset, LongConsumer progress) throws IOException {
    if (file.isSeekable() && from.equals(start)) {
      progress.accept(start.offset());
    }
    return scanner(file.open(from.offset(), true, progress), from, endOffset);
  }

  private RecordScanner scanner(InputStream in, Mark from, long endOffset) {
    if (framing != Framing.LINES) {
      return new JsonScanner(in, from, endOffset, framing == Framing.JSON_ARRAY);
    }
    int delimiter = table == null ? LineScanner.NOT_CSV : table.delimiter();
    return new LineScanner(in, from, endOffset, delimiter);
  }

  RecordDecoder decoder(InputSpec spec, Conventions conventions) {
    return table == null
        ? RecordDecoder.json(spec, bareValues, file.encoding(), conventions)
        : RecordDecoder.csv(spec, table, file.encoding(), conventions);
  }
}
