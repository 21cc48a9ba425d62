package dev.quartiles.flink.state;

import dev.quartiles.core.runs.Bulk;
import dev.quartiles.core.runs.ByteReader;
import dev.quartiles.core.runs.ByteWriter;
import dev.quartiles.core.runs.Kernel;
import dev.quartiles.core.runs.Pile;
import dev.quartiles.core.runs.PileSource;
import dev.quartiles.core.runs.RankedValues;
import dev.quartiles.core.runs.Run;
import dev.quartiles.core.runs.RunSource;
import dev.quartiles.core.runs.ValueVisitor;
import dev.quartiles.core.runs.Weights;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The stored piles of the current shard, by series and start time, and their total size. */
public final class Piles {
  private static final int SHARD_SLOTS = 1024;

  private final Store store;
  private final Kernel kernel;
  private final Runnable onOverflow;
  private final ByteWriter out = new ByteWriter();
  // A look-up that misses costs RocksDB's Java binding several hits, and most piles are new.
  private final long[] lastStarts = new long[SHARD_SLOTS];
  private long storedBytes;

  /**
   * Piles that hold {@code storedBytes} so far, start no later than {@code lastStart}, and work
   * within {@code budget} bytes of heap. {@code onOverflow} runs when one has dropped its values.
   */
  public Piles(Store store, long budget, long storedBytes, long lastStart, Runnable onOverflow) {
    this.onOverflow = onOverflow;
    Arrays.fill(lastStarts, lastStart);
    this.store = store;
    kernel = new Kernel(store, budget);
    this.storedBytes = storedBytes;
  }

  /** The address of a slice's or a session's pile. */
  public static Address address(Series series, long start) {
    return new Address(Address.Kind.PILE, series, start);
  }

  /** The stored pile of a slice or session, or null. */
  public @Nullable Pile find(Series series, long start) {
    return mayStartFrom(start) ? find(address(series, start)) : null;
  }

  /** False only if every pile starts before the time. */
  public boolean mayStartFrom(long time) {
    return time <= lastStarts[slot()];
  }

  /** The stored pile, or null. */
  public @Nullable Pile find(Address address) {
    byte[] head = store.get(address);
    return head == null ? null : new Pile(new ByteReader(head));
  }

  /** A pile that exists. */
  public Pile get(Series series, long start) {
    return Objects.requireNonNull(find(address(series, start)), "An indexed pile is missing.");
  }

  /** Stores the head of a changed pile; or of a new one, where nothing is stored. */
  public void put(Series series, long start, Pile pile, boolean isNew) {
    lastStarts[slot()] = Math.max(lastStarts[slot()], start);
    if (isNew) {
      store.create(address(series, start), head(pile));
    } else {
      store.put(address(series, start), head(pile));
    }
  }

  /** Deletes a pile's head. Its pages stay, to be joined to another pile. */
  public void remove(Series series, long start) {
    store.remove(address(series, start));
  }

  /** Deletes a pile's head and its pages. */
  public void delete(Address address, Pile pile) {
    discard(pile);
    store.remove(address);
  }

  /** Adds a run to a pile. */
  public void add(Pile pile, Run run) {
    storedBytes -= pile.storedBytes();
    kernel.add(pile, run);
    grown(pile);
  }

  /** Whether a copy of such piles is quicker to select from. */
  public boolean gainsFromCopy(Bulk parts) {
    return kernel.gainsFromCopy(parts);
  }

  /** Stores one pile with the values of several. */
  public Pile copy(PileSource parts, Address target) {
    Pile copy = kernel.copy(parts);
    storedBytes += copy.storedBytes();
    store.put(target, head(copy));
    return copy;
  }

  /** Adds a run to a copy, if that exists. One that would overflow is deleted instead. */
  public void addToCopy(Address address, Run run) {
    Pile copy = find(address);
    if (copy == null) {
      return;
    }
    if (Weights.add(copy.count(), run.count()) == Weights.OVERFLOW) {
      delete(address, copy);
    } else {
      add(copy, run);
      store.put(address, head(copy));
    }
  }

  /** Moves the values of {@code other} into {@code pile}. */
  public void join(Pile pile, Pile other) {
    storedBytes -= pile.storedBytes() + other.storedBytes();
    kernel.join(pile, other);
    grown(pile);
  }

  /** Deletes a pile's pages. */
  public void discard(Pile pile) {
    storedBytes -= pile.storedBytes();
    kernel.delete(pile);
  }

  /** The values of one pile, valid until the next call here. */
  public RankedValues values(Pile pile) {
    return kernel.values(pile);
  }

  /** The same for runs that are in no pile; or null if they need one. */
  public @Nullable RankedValues valuesIfFew(RunSource runs) {
    return kernel.valuesIfFew(runs);
  }

  /** The values of these stored piles together. */
  public RankedValues values(PileSource parts) {
    return kernel.values(parts);
  }

  /** Reads every value of a pile. */
  public void visit(Pile pile, ValueVisitor visitor) {
    kernel.visit(pile, visitor);
  }

  /** Reads every value of a run. */
  public void visit(Run run, ValueVisitor visitor) {
    kernel.visit(run, visitor);
  }

  /** The size of the values in all piles. After rescaling, only the sum over subtasks is exact. */
  public long storedBytes() {
    return storedBytes;
  }

  /** How many blocks were read from pages. */
  public long blocksRead() {
    return kernel.blocksRead();
  }

  /** A time after which no pile starts. */
  public long lastStart() {
    return Arrays.stream(lastStarts).max().orElseThrow();
  }

  private void grown(Pile pile) {
    storedBytes += pile.storedBytes();
    if (pile.count() == Weights.OVERFLOW) {
      onOverflow.run();
    }
  }

  private int slot() {
    return Math.floorMod(store.shard(), SHARD_SLOTS);
  }

  private byte[] head(Pile pile) {
    pile.write(out);
    return out.take();
  }
}
