package dev.quartiles.flink.operator;

import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.streaming.api.operators.StreamingRuntimeContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves an idle subtask's watermark along with the others'. Passing Flink's idleness on would do as
 * much for the windows, but then the subtask would not know which of its next records are late.
 *
 * <p>Subtasks compare watermarks through the JobManager. A stale answer is harmless: it only delays
 * windows, or sends more records singly.
 */
final class IdleFollower {
  private static final Logger LOG = LoggerFactory.getLogger(IdleFollower.class);
  // While no subtask is idle, one call in so many keeps the JobManager's load low.
  private static final int QUIET_CALLS = 10;

  private final StreamingRuntimeContext context;
  private final String name;
  private boolean idle;
  private boolean anyIdle;
  private int calls;

  private record Report(int subtask, int parallelism, long watermark, boolean idle)
      implements Serializable {}

  private record Answer(long watermark, boolean anyIdle) implements Serializable {}

  IdleFollower(StreamingRuntimeContext context, String name) {
    this.context = context;
    this.name = name;
  }

  void setIdle(boolean idle) {
    this.idle = idle;
  }

  /** Call a few times a second with the subtask's watermark. Returns the one it should have. */
  long follow(long watermark) {
    TaskInfo task = context.getTaskInfo();
    int parallelism = task.getNumberOfParallelSubtasks();
    if (parallelism == 1 || !(idle || anyIdle || ++calls % QUIET_CALLS == 0)) {
      return watermark;
    }
    var report = new Report(task.getIndexOfThisSubtask(), parallelism, watermark, idle);
    try {
      Answer answer =
          context.getGlobalAggregateManager().updateGlobalAggregate(name, report, new Board());
      anyIdle = answer.anyIdle;
      return idle ? answer.watermark : watermark;
    } catch (IOException e) {
      LOG.debug("The JobManager did not answer; the watermark waits for the next call.", e);
      return watermark;
    }
  }

  /** Runs in the JobManager. Answers with the slowest active watermark, or else the highest. */
  private static final class Board
      implements AggregateFunction<Report, Map<Integer, Report>, Answer> {
    private static final long serialVersionUID = 1L;

    @Override
    public Map<Integer, Report> createAccumulator() {
      return new HashMap<>();
    }

    @Override
    public Map<Integer, Report> add(Report report, Map<Integer, Report> reports) {
      reports.values().removeIf(other -> other.parallelism != report.parallelism);
      reports.put(report.subtask, report);
      return reports;
    }

    @Override
    public Answer getResult(Map<Integer, Report> reports) {
      long slowest = Long.MAX_VALUE;
      long highest = Long.MIN_VALUE;
      boolean anyIdle = false;
      for (Report report : reports.values()) {
        anyIdle |= report.idle;
        if (report.parallelism > reports.size()) {
          slowest = Long.MIN_VALUE;
        } else if (report.watermark < Long.MAX_VALUE) {
          highest = Math.max(highest, report.watermark);
          slowest = report.idle ? slowest : Math.min(slowest, report.watermark);
        }
      }
      return new Answer(Math.min(slowest, highest), anyIdle);
    }

    @Override
    public Map<Integer, Report> merge(Map<Integer, Report> some, Map<Integer, Report> others) {
      some.putAll(others);
      return some;
    }
  }
}
