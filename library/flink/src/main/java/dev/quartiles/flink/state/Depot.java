package dev.quartiles.flink.state;

import dev.quartiles.core.runs.ByteReader;
import dev.quartiles.core.runs.ByteWriter;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Where whole parcels wait for a time. Small ones for a stretch of many slices wait until the
 * watermark nears it: a file of tiny windows would otherwise put an inbox for every slice and shard
 * into the backend, and this way those live briefly, and in the cache. Deferred ones wait until the
 * windows that they have missed are sent.
 *
 * <p>A depot is a chain whose items are a time in the slice, the number of runs and a body. For
 * deferred parcels, their {@link Parcel#last} follows the time.
 */
public final class Depot {
  /** The longest body that is worth keeping for a stretch. */
  public static final int MAX_BODY_BYTES = 1024;

  private final Chains chains;
  private final ByteWriter out = new ByteWriter();

  /** Depots among these chains. */
  public Depot(Chains chains) {
    this.chains = chains;
  }

  /** The address of a stretch's depot in the current shard. */
  public static Address ofStretch(long start) {
    return new Address(Address.Kind.DEPOT, Series.NONE, start);
  }

  /** The address of the deferred parcels that may count from an event time on. */
  public static Address ofDeferred(long time) {
    return new Address(Address.Kind.DEFERRED, Series.NONE, time);
  }

  /** Stores a parcel that is not timed, without its original. Returns whether it is the first. */
  public boolean add(Address depot, Parcel<?> parcel) {
    out.putLong(parcel.first());
    if (depot.kind() == Address.Kind.DEFERRED) {
      out.putLong(parcel.last());
    }
    byte[] item = out.putVarint(parcel.runs()).putBytes(parcel.body()).take();
    return chains.add(depot, item, 1) == item.length;
  }

  /**
   * Empties a depot; or if asked to stop, keeps the rest and returns false. The parcels have lost
   * their shard, which is the current one.
   */
  public boolean open(Address depot, Consumer<Parcel<?>> receiver, BooleanSupplier stop) {
    for (byte[] items = chains.poll(depot); items != null; items = chains.poll(depot)) {
      for (var in = new ByteReader(items); in.hasMore(); ) {
        long first = in.getLong();
        long last = depot.kind() == Address.Kind.DEFERRED ? in.getLong() : first;
        int runs = in.getInt();
        byte[] body = in.getBytes();
        receiver.accept(new Parcel<>(0, first, last, runs, false, body, body.length, null));
      }
      if (stop.getAsBoolean()) {
        return false;
      }
    }
    return true;
  }
}
