package dev.quartiles.local.process;

import dev.quartiles.connectors.record.UsageException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.util.Objects;
import org.apache.flink.util.FileUtils;

/**
 * A private temporary folder, deleted on closing. It can hold as much as the input, so making one
 * also deletes those that killed processes left beside it.
 */
public final class Scratch implements Closeable {
  private static final String PREFIX = "quartiles-scratch-";
  // Made once the lock is held, so that a folder is never taken for abandoned while it is set up.
  private static final String FILES = "files";

  private final Path folder;
  private final FolderLock lock;

  private Scratch(Path folder, FolderLock lock) {
    this.folder = folder;
    this.lock = lock;
  }

  /** Makes one in the system's temporary folder. */
  public static Scratch create() {
    Path parent = Path.of(System.getProperty("java.io.tmpdir"));
    try {
      return in(parent);
    } catch (IOException e) {
      throw new UsageException(
          "Cannot make a temporary folder in %s. Choose another with JAVA_OPTS=-Djava.io.tmpdir=DIR."
              .formatted(parent),
          e);
    }
  }

  public static Scratch in(Path parent) throws IOException {
    Path folder = Files.createTempDirectory(parent.toAbsolutePath(), PREFIX);
    Scratch scratch = new Scratch(folder, Objects.requireNonNull(FolderLock.tryTake(folder)));
    Files.createDirectory(scratch.path());
    UserPrincipal user = Files.getOwner(folder);
    try (DirectoryStream<Path> others = Files.newDirectoryStream(parent, PREFIX + "*")) {
      others.forEach(other -> deleteIfAbandoned(other, user));
    }
    return scratch;
  }

  private static void deleteIfAbandoned(Path folder, UserPrincipal user) {
    try {
      if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
          && Files.getOwner(folder).equals(user)
          && Files.exists(folder.resolve(FILES))) {
        try (FolderLock lock = FolderLock.tryTake(folder)) {
          if (lock != null) {
            FileUtils.deleteDirectory(folder.toFile());
          }
        }
      }
    } catch (IOException e) {
      // Its owner, or another run, is deleting it at this moment.
    }
  }

  /** An absolute path. */
  public Path path() {
    return folder.resolve(FILES);
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      FileUtils.deleteDirectoryQuietly(folder.toFile());
    }
  }
}
