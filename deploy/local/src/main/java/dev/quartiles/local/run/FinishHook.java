package dev.quartiles.local.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.execution.JobStatusHook;

/**
 * Marks a state folder as finished before Flink deletes the job's checkpoints. A process killed
 * just after that would otherwise leave an empty folder, and the next run would repeat every
 * result.
 */
record FinishHook(String folder, String extent) implements JobStatusHook {
  @Override
  public void onFinished(JobID job) {
    try {
      StateFolder.markFinished(Path.of(folder), extent);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void onCreated(JobID job) {}

  @Override
  public void onFailed(JobID job, Throwable cause) {}

  @Override
  public void onCanceled(JobID job) {}
}
