package dev.quartiles.flink.state;

import dev.quartiles.core.runs.ByteWriter;
import dev.quartiles.flink.window.Span;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Where the small runs of many series wait, unopened, until they are due or there are too many.
 * With a million keys this replaces several state accesses for each value by one for each parcel,
 * and a tumbling window or a session that fires straight from here needs no entry or timer of its
 * own.
 *
 * <p>An inbox is a chain whose items are the entries of parcels.
 */
public final class Inbox {
  /** A parcel with fewer runs saves nothing by a short stay in an inbox. */
  public static final int MIN_RUNS = 2;

  private static final int PAGE_BYTES = 32 << 10;

  private final Chains chains;
  private final long capacity;
  private final boolean timed;

  /** What an addition has made of an inbox. */
  public enum Growth {
    BEGUN,
    LONGER,
    FULL
  }

  /** Inboxes that are each full at {@code capacity} bytes, for parcels that are timed or not. */
  public Inbox(Chains chains, long capacity, boolean timed) {
    this.capacity = capacity;
    this.chains = chains;
    this.timed = timed;
  }

  /** The address in the current shard of the inbox for a slice, or for a stretch of sessions. */
  public static Address address(long start) {
    return new Address(Address.Kind.INBOX, Series.NONE, start);
  }

  /** The address of the inbox for a window that has smaller ones within it. */
  public static Address address(Span window) {
    return new Address(Address.Kind.WINDOW_INBOX, Series.NONE, window.start(), window.end());
  }

  /** Stores a parcel's body. */
  public Growth add(Address inbox, Parcel<?> parcel) {
    long bytes = chains.add(inbox, parcel.body(), parcel.runs());
    return bytes >= capacity
        ? Growth.FULL
        : bytes == parcel.length() ? Growth.BEGUN : Growth.LONGER;
  }

  /** Hands over each series once. If asked to stop, it keeps the rest and returns false. */
  public boolean drain(Address inbox, Consumer<Waiting> receiver, BooleanSupplier stop) {
    long start = System.nanoTime();
    Chains.Items items = chains.take(inbox);
    if (items == null) {
      return true;
    }
    var contents = new InboxContents(items.bytes(), items.count(), timed, inbox.time());
    // Stopping means taking the rest out again, so it waits until that is the lesser cost.
    long firstStop = start + 3 * (System.nanoTime() - start);
    for (Waiting next = contents.first(); next != null; ) {
      receiver.accept(next);
      next = next.following();
      if (next != null && stop.getAsBoolean() && System.nanoTime() - firstStop >= 0) {
        putBack(inbox, next);
        return false;
      }
    }
    return true;
  }

  private void putBack(Address inbox, Waiting first) {
    Transfer rest = transferTo(inbox);
    for (Waiting next = first; next != null; next = next.following()) {
      rest.add(next);
    }
    rest.finish();
  }

  /** Whether an inbox would not be full with all that is in another. */
  public boolean fitsInto(Address from, Address to) {
    return chains.bytes(from) + chains.bytes(to) < capacity;
  }

  /** For runs that come out of an inbox and go into this one. */
  public Transfer transferTo(Address inbox) {
    return new Transfer(inbox);
  }

  /** Adds runs to an inbox, a page at a time. */
  public final class Transfer {
    private final Address inbox;
    private final ByteWriter body = new ByteWriter();
    private int runs;
    private boolean any;

    private Transfer(Address inbox) {
      this.inbox = inbox;
    }

    /** Takes the runs as they are. */
    public void add(Waiting series) {
      any = true;
      runs += series.copyTo(body);
      if (body.size() >= PAGE_BYTES) {
        finish();
      }
    }

    /** Stores what is left, and says whether anything was ever added. */
    public boolean finish() {
      if (runs > 0) {
        chains.add(inbox, body.take(), runs);
        runs = 0;
      }
      return any;
    }
  }
}
