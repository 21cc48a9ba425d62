package dev.quartiles.local.process;

import dev.quartiles.connectors.record.UsageException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A claim on a folder, which the system gives up for a process that is killed. */
public final class FolderLock implements Closeable {
  private static final String FILE = "lock";

  // Closing any channel to a file drops this process's lock on it, so a second one is never opened.
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /**
   * Takes a folder that the user has named, and creates it if it is absent.
   *
   * @throws UsageException with the one of the two messages that applies
   */
  public static FolderLock take(Path folder, String ifUnwritable, String ifTaken) {
    FolderLock lock;
    try {
      lock = tryTake(Files.isDirectory(folder) ? folder : Files.createDirectories(folder));
    } catch (IOException e) {
      throw new UsageException(ifUnwritable, e);
    }
    if (lock == null) {
      throw new UsageException(ifTaken);
    }
    return lock;
  }

  /** Returns null if the folder is taken. */
  static @Nullable FolderLock tryTake(Path folder) throws IOException {
    Path file = folder.toRealPath().resolve(FILE);
    if (!HELD.add(file)) {
      return null;
    }
    FileChannel channel = null;
    boolean taken = false;
    try {
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      taken = channel.tryLock() != null;
      return taken ? new FolderLock(file, channel) : null;
    } finally {
      if (!taken) {
        if (channel != null) {
          channel.close();
        }
        HELD.remove(file);
      }
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
    HELD.remove(file);
  }
}
