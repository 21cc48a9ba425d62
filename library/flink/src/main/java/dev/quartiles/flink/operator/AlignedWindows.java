package dev.quartiles.flink.operator;

import dev.quartiles.core.runs.ByteReader;
import dev.quartiles.flink.scheduling.Work;
import dev.quartiles.flink.state.Address;
import dev.quartiles.flink.state.Address.Kind;
import dev.quartiles.flink.state.Chains;
import dev.quartiles.flink.state.Depot;
import dev.quartiles.flink.state.Inbox;
import dev.quartiles.flink.state.Parcel;
import dev.quartiles.flink.state.Piles;
import dev.quartiles.flink.state.Store;
import dev.quartiles.flink.window.Sizes;
import dev.quartiles.flink.window.Span;
import java.util.function.BooleanSupplier;

/**
 * Tumbling, sliding and cumulative windows, in one size or several. This takes parcels to the piles
 * of their {@link Slices}, at once or after a wait, and leaves the rest to the {@link Schedule}.
 */
final class AlignedWindows implements WindowLogic {
  private static final int DEPOT_STEPS = 32;

  private final Plan plan;
  private final Sizes layout;
  private final boolean shared;
  private final long stretch;
  private final Slices slices;
  private final Schedule schedule;
  private final AlignedInboxes inboxes;
  private final Depot depot;
  private final Timers timers;
  private long checkedTime = Long.MIN_VALUE;
  private boolean mayHaveDeferred;

  AlignedWindows(
      Plan plan, Store store, Piles piles, Chains chains, Timers timers, Emitter<?, ?> out) {
    this.plan = plan;
    layout = (Sizes) plan.layout();
    shared = layout.sharesSlices();
    stretch = layout.equals(Sizes.ALL) ? 0 : DEPOT_STEPS * layout.stepMillis();
    slices = new Slices(plan, layout, store, piles);
    schedule = new Schedule(plan, layout, slices, piles, timers, out);
    inboxes = new AlignedInboxes(plan, chains, piles, slices, schedule, timers);
    depot = new Depot(chains);
    this.timers = timers;
  }

  @Override
  public boolean add(Parcel<?> parcel, long watermark, long fired) {
    long decisive = plan.rollsUp() ? Math.max(watermark, parcel.judgement()) : watermark;
    long safeFrom = layout.safeFrom(plan.closedUpTo(decisive));
    if (parcel.runs() == 0
        || (parcel.first() < safeFrom
            && parcel.first() < layout.openFrom(plan.closedUpTo(decisive)))) {
      return false;
    }
    Span slice = layout.slice(parcel.first());
    if (parcel.first() < safeFrom && fired < safeFrom - 1 + plan.lateness()) {
      defer(parcel, decisive, safeFrom + plan.lateness());
    } else if (plan.emitEvery() > 0 || !waits(parcel, slice, watermark)) {
      store(parcel, slice, watermark, false);
    }
    return true;
  }

  @Override
  public void onEventTime(Address timer, long time, long watermark, BooleanSupplier stop) {
    boolean done = true;
    switch (timer.kind()) {
      case DEPOT -> done = depot.open(timer, inboxes::add, stop);
      case DEFERRED -> done = admitDeferred(timer, watermark, stop);
      case INBOX, WINDOW_INBOX -> done = inboxes.drain(timer, watermark, stop);
      case FIRE, CLOSE -> {
        done = admitDeferredFirst(timer, time, watermark, stop);
        if (done && timer.kind() == Kind.FIRE) {
          schedule.fire(timer.series(), time);
        } else if (done) {
          schedule.close(timer.series(), time);
        }
      }
      default -> throw new IllegalStateException("Unexpected timer " + timer.kind());
    }
    if (!done) {
      timers.set(timer, time);
    }
  }

  @Override
  public long revise(
      Address request, long after, long watermark, long fired, BooleanSupplier stop) {
    if (request.kind() != Kind.DEFERRED) {
      return schedule.revise(request, after, watermark, fired, stop);
    }
    if (fired < request.time() - 1) {
      // A roll-up's parcel can be judged by a watermark that is still on its way here.
      timers.request(request);
      return REVISED;
    }
    return admitDeferred(request, watermark, stop) ? REVISED : after;
  }

  @Override
  public void unpack(Address address, long watermark) {
    if (address.kind() == Kind.DEPOT) {
      depot.open(address, parcel -> inboxes.unpack(inboxes.add(parcel)), Work.NEVER);
    } else {
      inboxes.unpack(address);
    }
  }

  /** Keeps values out of their slice until the windows that they missed have been sent. */
  private void defer(Parcel<?> parcel, long watermark, long until) {
    Address address = Depot.ofDeferred(until);
    if (depot.add(address, parcel.judgedAt(watermark))) {
      timers.set(address, until);
      if (plan.lateness() > 0 || plan.emitEvery() > 0) {
        // The watermark may rest just before that, and revisions must not wait for it.
        timers.request(address);
      }
    }
  }

  private boolean admitDeferred(Address address, long watermark, BooleanSupplier stop) {
    return depot.open(
        address,
        parcel ->
            store(
                parcel,
                layout.slice(parcel.first()),
                Math.min(watermark, parcel.judgement()),
                true),
        stop);
  }

  /** Timers of equal time fire in any order, and a window may end just after a missed one. */
  private boolean admitDeferredFirst(
      Address running, long time, long watermark, BooleanSupplier stop) {
    if (shared && time != checkedTime) {
      checkedTime = time;
      mayHaveDeferred = layout.slice(time - plan.lateness()).start() == time - plan.lateness();
    }
    if (!mayHaveDeferred) {
      return true;
    }
    boolean done = admitDeferred(Depot.ofDeferred(time), watermark, stop);
    // A new slice may have set it again.
    timers.cancel(running, time);
    return done;
  }

  /** Puts a parcel into a depot or an inbox if it can wait, and if that pays. */
  private boolean waits(Parcel<?> parcel, Span slice, long watermark) {
    if (parcel.length() <= Depot.MAX_BODY_BYTES && stretch > 0) {
      long start = slice.start() - Math.floorMod(slice.start(), stretch);
      // Before the inbox of its first slice, however short that is.
      long opens = start - 2;
      if (watermark < opens) {
        Address address = Depot.ofStretch(start);
        if (depot.add(address, parcel)) {
          timers.set(address, opens);
        }
        return true;
      }
    }
    if (parcel.runs() < Inbox.MIN_RUNS || watermark >= AlignedInboxes.drainTime(slice)) {
      return false;
    }
    inboxes.add(parcel);
    return true;
  }

  /** Deferred parcels come in any order, so each must set its timers. */
  private void store(Parcel<?> parcel, Span slice, long watermark, boolean deferred) {
    for (var body = new ByteReader(parcel.body()); body.hasMore(); ) {
      Parcel.Entry entry = parcel.readEntry(body);
      if (slices.add(entry.series(), slice.start(), action -> action.accept(entry.run()))
          || deferred) {
        schedule.begun(entry.series(), slice, watermark);
      }
      schedule.changed(entry.series(), slice, watermark);
    }
  }
}
