package dev.quartiles.connectors.file;

import dev.quartiles.connectors.decode.Conventions.Answer;
import dev.quartiles.connectors.decode.Conventions.Doubt;
import dev.quartiles.connectors.decode.Conventions.Question;
import dev.quartiles.connectors.decode.RecordDecoder.Table;
import dev.quartiles.connectors.record.UsageException;
import java.io.Serializable;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * All that inspection found out about one file.
 *
 * @param settled how the file writes numbers and dates, as far as that is known
 * @param inFolder the answers that the other files of the folder show
 */
record FilePlan(Layout layout, Map<Question, Answer> settled, Set<Answer> inFolder)
    implements Serializable {

  /**
   * Whether the usual reading is safe enough to spare a search of the whole file. Where commas
   * separate the cells, a decimal comma is all but unknown.
   */
  static boolean needsNoEvidence(Layout layout, Doubt doubt) {
    Table table = layout.table();
    return doubt.usual() != null
        && (doubt.question() == Question.DATE_ORDER || table == null || table.delimiter() == ',');
  }

  /**
   * The answer to a doubt on which the named columns of the whole file are silent.
   *
   * @throws UsageException if nothing else settles it either
   */
  Answer presume(Doubt doubt) {
    Answer usual = doubt.usual();
    if (usual != null && needsNoEvidence(layout, doubt)) {
      return usual;
    }
    Table table = layout.table();
    // Semicolons separate cells just where commas mark decimals, and points thousands.
    if (table != null && table.delimiter() == ';' && table.width() > 1) {
      usual = null;
    }
    Answer elsewhere = doubt.question() == Question.DECIMAL_MARK ? layout.markElsewhere() : null;
    Set<Answer> clues = EnumSet.noneOf(Answer.class);
    Stream.concat(inFolder.stream(), Stream.of(usual, elsewhere))
        .filter(answer -> answer != null && answer.question() == doubt.question())
        .forEach(clues::add);
    if (clues.size() != 1) {
      throw ambiguous(doubt);
    }
    return clues.iterator().next();
  }

  UsageException ambiguous(Doubt doubt) {
    return new UsageException(layout.file().title() + " is ambiguous. " + doubt.explanation());
  }
}
