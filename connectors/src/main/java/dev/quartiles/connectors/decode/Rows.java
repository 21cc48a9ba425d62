package dev.quartiles.connectors.decode;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quartiles.connectors.cell.Cell;
import dev.quartiles.connectors.cell.Fault;
import dev.quartiles.connectors.cell.Fields;
import dev.quartiles.connectors.cell.TextEncoding;
import dev.quartiles.connectors.cell.Tree;
import dev.quartiles.connectors.cell.Wanted;
import dev.quartiles.connectors.format.FileSyntax;
import dev.quartiles.connectors.record.InputSpec;
import dev.quartiles.connectors.record.Row;
import dev.quartiles.connectors.value.Conventions;
import dev.quartiles.connectors.value.Conventions.Answer;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The rows of one record. That is one row, unless {@code --jq} or {@code [*]} makes more. */
final class Rows {
  final RowBuilder builder;

  /** What a format has to fill. */
  final Wanted wanted;

  private final Cell[] own;
  private final @Nullable Tree tree;
  private final @Nullable Expansion expansion;

  /** For Kafka's messages, whose key and headers are filled from elsewhere. */
  Rows(InputSpec spec) {
    this(
        spec,
        new RowBuilder(spec, spec.zone(), TextEncoding.UTF8, Conventions.usualOnly()),
        new Tree(TextEncoding.UTF8, Objects.requireNonNullElse(spec.decimalMark(), '.')),
        Fields::isKeyOrHeader);
  }

  /** For the records of a file, whose cells are in this encoding. */
  Rows(InputSpec spec, FileSyntax syntax, TextEncoding encoding, Conventions conventions) {
    this(
        spec,
        new RowBuilder(
            spec,
            syntax.zone(spec.zone()),
            spec.jq() == null ? encoding : TextEncoding.UTF8,
            conventions),
        new Tree(encoding, decimalMark(spec, syntax)),
        field -> false);
  }

  private Rows(InputSpec spec, RowBuilder builder, Tree tree, Predicate<String> elsewhere) {
    this.builder = builder;
    List<Cell> own = builder.cells().stream().filter(cell -> !elsewhere.test(cell.name)).toList();
    boolean expands =
        spec.jq() != null || own.stream().anyMatch(cell -> cell.name.contains(Fields.EACH));
    this.tree = expands ? tree : null;
    expansion = expands ? new Expansion(spec, builder, own) : null;
    wanted = new Wanted(own, this.tree, spec.jq() != null);
    this.own = own.toArray(Cell[]::new);
  }

  private static @Nullable Character decimalMark(InputSpec spec, FileSyntax syntax) {
    if (spec.decimalMark() != null) {
      return spec.decimalMark();
    }
    boolean commas =
        syntax.point() != FileSyntax.Point.SAFE && syntax.markElsewhere() == Answer.COMMA;
    return commas || syntax.point() == FileSyntax.Point.DOUBTFUL ? null : '.';
  }

  /** Makes ready for the format to fill in the next record. */
  void clear() {
    for (Cell cell : own) {
      cell.kind = Cell.Kind.ABSENT;
    }
    if (tree != null && expansion != null) {
      tree.clear();
      expansion.stop();
    }
  }

  /** Sets the first row, as {@link RowBuilder#build} does. The record lies in these bytes. */
  void first(byte[] bytes, int from, int to, Row row) throws Fault {
    JsonNode record = tree == null ? null : tree.record();
    if (record == null || expansion == null) {
      builder.build(row);
    } else {
      expansion.start(record, bytes, from, to, row);
    }
  }

  /** Says that the records of one message begin, or have ended. */
  void inBatch(boolean on) {
    if (expansion != null) {
      expansion.inBatch(on);
    }
  }

  boolean hasMore() {
    return expansion != null && expansion.hasMore();
  }

  /** Sets the next row, with its payload. Bad data gives a rejected row. */
  void next(Row row) {
    try {
      Objects.requireNonNull(expansion).next(row);
    } catch (Fault | RuntimeException | StackOverflowError e) {
      reject(row, e);
    }
  }

  static void reject(Row row, Throwable cause) {
    Fault fault = cause instanceof Fault known ? known : Fault.unforeseen(cause);
    row.setRejected(fault.reason(), fault.sentence());
  }

  /** Adds the fields of the filter's current result; false if there is no filter. */
  boolean addFieldNames(Set<String> names) {
    return expansion != null && expansion.addFieldNames(names);
  }
}
