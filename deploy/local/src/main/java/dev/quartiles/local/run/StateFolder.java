package dev.quartiles.local.run;

import dev.quartiles.connectors.record.UsageException;
import dev.quartiles.local.process.FolderLock;
import dev.quartiles.local.process.Terminal;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * The folder of {@code --state}, locked for one run.
 *
 * <pre>
 * checkpoints-v1/JOB/chk-N/   Flink's checkpoints, under the id of the run that took them
 * savepoint                   the savepoint that the first run started from, if any
 * stopped                     the savepoint that the job was last stopped with, if any
 * extent                      where the input ended when the first bounded run began
 * extent-after                what there was to resume from at that moment
 * finished                    what a bounded run had read when it reached its end
 * </pre>
 *
 * A run only reads the checkpoint that it resumes from, so one that is refused or killed harms
 * nothing. Its own first checkpoint is a full one, after which the earlier runs' are deleted.
 */
final class StateFolder implements Closeable {
  private static final String JOB_ID = "[0-9a-f]{32}";
  private static final String SAVEPOINT = "savepoint";
  private static final String STOPPED = "stopped";
  private static final String EXTENT = "extent";
  private static final String EXTENT_AFTER = "extent-after";
  private static final String FINISHED = "finished";
  private static final String METADATA = "_metadata";

  private final Path folder;
  private final Path checkpoints;
  private final FolderLock lock;

  private StateFolder(Path folder, FolderLock lock) {
    this.folder = folder;
    this.checkpoints = folder.toAbsolutePath().resolve("checkpoints-v1");
    this.lock = lock;
  }

  static StateFolder lock(Path folder) {
    FolderLock lock =
        FolderLock.take(
            folder,
            "Cannot keep state in %s. Give --state a folder that can be written.".formatted(folder),
            "Another job is using the state folder %s. Stop it, or give this one its own --name and --state."
                .formatted(folder));
    return new StateFolder(folder, lock);
  }

  Path path() {
    return folder;
  }

  /** Points the job's checkpoints here, and makes it resume from the newest whole one. */
  void configure(Configuration settings) throws IOException {
    forgetUnusedExtent();
    settings.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file://" + checkpoints);
    settings.set(CheckpointingOptions.CREATE_CHECKPOINT_SUB_DIR, true);
    settings.set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.NO_CLAIM);
    String savepoint = canonical(settings.get(StateRecoveryOptions.SAVEPOINT_PATH));
    String stopped = read(STOPPED);
    Path newest = newestCheckpoint();
    if (newest == null) {
      deleteRunsExcept("");
      if (stopped == null || (!savepoint.isEmpty() && !savepoint.equals(read(SAVEPOINT)))) {
        write(SAVEPOINT, savepoint);
        Files.deleteIfExists(folder.resolve(STOPPED));
      } else {
        settings.set(StateRecoveryOptions.SAVEPOINT_PATH, stopped);
        Terminal.say("Resuming from the savepoint " + stopped);
      }
      return;
    }
    if (!savepoint.isEmpty() && !savepoint.equals(read(SAVEPOINT))) {
      throw new UsageException(
          "--from-savepoint would discard the checkpoints in --state %s. Leave it out to resume from them, or give a new --state."
              .formatted(folder));
    }
    deleteRunsExcept(checkpoints.relativize(newest).getName(0).toString());
    settings.set(StateRecoveryOptions.SAVEPOINT_PATH, "file://" + newest);
    Terminal.say("Resuming from checkpoint %d in %s".formatted(number(newest), folder));
  }

  private static String canonical(@Nullable String savepoint) {
    return savepoint == null ? "" : new org.apache.flink.core.fs.Path(savepoint).toString();
  }

  /** Records a stop through Flink's API. The savepoint is newer than every checkpoint here. */
  void stopAt(String savepoint) throws IOException {
    write(STOPPED, savepoint);
    deleteRunsExcept("");
    Files.deleteIfExists(folder.resolve(FINISHED));
  }

  /** To be called once this job has completed a checkpoint. */
  void forgetRunsBefore(JobID job) throws IOException {
    deleteRunsExcept(job.toHexString());
  }

  /** The extent of the run that finished here, or null if none has. */
  @Nullable String finished() throws IOException {
    return read(FINISHED);
  }

  /** A resumed bounded run stops where the first one meant to, so the first extent is kept. */
  String firstExtent(String present) throws IOException {
    String first = read(EXTENT);
    if (first != null && !resumable().isEmpty()) {
      return first;
    }
    write(EXTENT_AFTER, resumable());
    write(EXTENT, present);
    return present;
  }

  /** A bounded run that was refused or killed before its first checkpoint is not the first. */
  private void forgetUnusedExtent() throws IOException {
    if (resumable().equals(read(EXTENT_AFTER))) {
      Files.deleteIfExists(folder.resolve(EXTENT));
    }
  }

  /** The checkpoints here and the savepoint of a stop, a line each. */
  private String resumable() throws IOException {
    return Stream.concat(
            writtenCheckpoints().stream().map(each -> checkpoints.relativize(each).toString()),
            Stream.ofNullable(read(STOPPED)))
        .sorted()
        .collect(Collectors.joining("\n"));
  }

  /** Records that every window is closed, so that there is nothing left to resume. */
  static void markFinished(Path folder, String extent) throws IOException {
    write(folder, FINISHED, extent);
  }

  /** To be called once the run has finished. */
  void forgetAllRuns() throws IOException {
    deleteRunsExcept("");
  }

  private List<Path> writtenCheckpoints() throws IOException {
    List<Path> candidates = new ArrayList<>();
    for (Path run : children(checkpoints, JOB_ID)) {
      candidates.addAll(children(run, "chk-[0-9]{1,18}"));
    }
    // Flink writes the metadata last.
    candidates.removeIf(checkpoint -> !Files.exists(checkpoint.resolve(METADATA)));
    return candidates;
  }

  private @Nullable Path newestCheckpoint() throws IOException {
    List<Path> candidates = writtenCheckpoints();
    // The numbering goes on from run to run.
    candidates.sort(Comparator.comparingLong(StateFolder::number).reversed());
    for (Path checkpoint : candidates) {
      if (isWhole(checkpoint)) {
        return checkpoint;
      }
      Terminal.say("Warning: the checkpoint " + checkpoint + " is incomplete, and is passed over.");
    }
    // Starting afresh is right only if no checkpoint was ever whole: it would repeat every result.
    if (candidates.stream().anyMatch(checkpoint -> number(checkpoint) > 1)) {
      throw new UsageException(
          "No checkpoint in --state %s can be read. Restore the folder from a copy, or delete it to start afresh."
              .formatted(folder));
    }
    return null;
  }

  private static boolean isWhole(Path checkpoint) throws IOException {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(Files.newInputStream(checkpoint.resolve(METADATA))))) {
      try {
        Checkpoints.loadCheckpointMetadata(
            in, StateFolder.class.getClassLoader(), "file://" + checkpoint);
        return true;
      } catch (IOException | RuntimeException e) {
        return false;
      }
    }
  }

  private static long number(Path checkpoint) {
    return Long.parseLong(checkpoint.getFileName().toString().substring("chk-".length()));
  }

  private void deleteRunsExcept(String kept) throws IOException {
    for (Path run : children(checkpoints, JOB_ID)) {
      if (!run.getFileName().toString().equals(kept)) {
        FileUtils.deleteDirectory(run.toFile());
      }
    }
  }

  private static List<Path> children(Path parent, String pattern) throws IOException {
    if (!Files.isDirectory(parent)) {
      return List.of();
    }
    try (Stream<Path> children = Files.list(parent)) {
      return children.filter(child -> child.getFileName().toString().matches(pattern)).toList();
    }
  }

  private @Nullable String read(String name) throws IOException {
    Path file = folder.resolve(name);
    return Files.exists(file) ? Files.readString(file) : null;
  }

  private void write(String name, String text) throws IOException {
    write(folder, name, text);
  }

  private static void write(Path folder, String name, String text) throws IOException {
    Path draft = Files.writeString(folder.resolve(name + ".tmp"), text);
    Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
