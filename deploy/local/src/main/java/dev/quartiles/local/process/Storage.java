package dev.quartiles.local.process;

import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Where a job writes, in words for a message. Flink's exceptions often do not say.
 *
 * @param working where RocksDB and the sorter work, and how to move that
 * @param checkpoints the same for checkpoints, or null if they are in the JobManager's memory
 */
public record Storage(String working, @Nullable String checkpoints) {
  /** Of a command that has not said. */
  static final Storage UNKNOWN =
      new Storage(
          "the temporary folder or the folder of --state or --data", "the checkpoint folder");

  /** With checkpoints where the job's settings have them, or else in {@code otherwise}. */
  public static Storage of(String temporary, Configuration settings, @Nullable String otherwise) {
    String rocksDb = settings.getString("state.backend.rocksdb.localdir", "");
    String working =
        rocksDb.isEmpty() ? temporary : "RocksDB's folder %s, or %s".formatted(rocksDb, temporary);
    String folder = settings.get(CheckpointingOptions.CHECKPOINTS_DIRECTORY);
    if ("jobmanager".equalsIgnoreCase(settings.get(CheckpointingOptions.CHECKPOINT_STORAGE))) {
      return new Storage(working, null);
    }
    return new Storage(working, folder == null ? otherwise : "the checkpoint folder " + folder);
  }
}
