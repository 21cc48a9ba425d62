package dev.quartiles.job;

import dev.quartiles.connectors.result.Result;
import dev.quartiles.flink.WindowResult;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Counts the library's results and turns them into the records that the sinks write. */
final class ResultRecords extends CountingOperator<WindowResult<String>, Result> {
  private static final long serialVersionUID = 1L;

  @Override
  public void processElement(StreamRecord<WindowResult<String>> element) {
    WindowResult<String> result = element.getValue();
    String timing =
        switch (result.timing()) {
          case EARLY -> Result.EARLY;
          case ON_TIME -> Result.ON_TIME;
          case LATE -> Result.LATE;
        };
    tally.counts[Counts.RESULTS]++;
    output.collect(
        element.replace(
            new Result(
                result.key(),
                result.field(),
                result.start(),
                result.end(),
                result.summary(),
                timing,
                result.revision(),
                result.retracted())));
  }
}
