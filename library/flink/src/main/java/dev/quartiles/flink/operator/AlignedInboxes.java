package dev.quartiles.flink.operator;

import static java.util.Comparator.comparingLong;

import dev.quartiles.core.runs.RankedValues;
import dev.quartiles.flink.scheduling.Work;
import dev.quartiles.flink.state.Address;
import dev.quartiles.flink.state.Address.Kind;
import dev.quartiles.flink.state.Chains;
import dev.quartiles.flink.state.Inbox;
import dev.quartiles.flink.state.Parcel;
import dev.quartiles.flink.state.Piles;
import dev.quartiles.flink.state.Waiting;
import dev.quartiles.flink.window.Sizes;
import dev.quartiles.flink.window.Span;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The inboxes of aligned windows. Each slice has one, which is drained just before its end. If the
 * slice is a tumbling window, a series that has no pile in it is emitted straight from there.
 *
 * <p>Under several sizes, the runs of such a series then move to the inbox of the next larger
 * window, and so on. Any others go to the pile at the start of their inbox's window, which is where
 * {@link Slices} would have joined them.
 */
final class AlignedInboxes {
  // In an inbox each run has its key, and repeats are not merged. So a series with many runs does
  // not move on, and an inbox takes only so many windows. That number is a prime, since a shard
  // may have values only in every second or tenth window.
  private static final int MOST_MOVING_RUNS = 16;
  private static final int WINDOWS_BETWEEN_MERGES = 17;

  /** A window's size, and the next larger window around it. */
  private record Nesting(int size, @Nullable Span outer) {}

  private final Plan plan;
  private final Sizes layout;
  private final Inbox inbox;
  private final Piles piles;
  private final Slices slices;
  private final Schedule schedule;
  private final Timers timers;

  AlignedInboxes(
      Plan plan, Chains chains, Piles piles, Slices slices, Schedule schedule, Timers timers) {
    this.plan = plan;
    layout = (Sizes) plan.layout();
    inbox = new Inbox(chains, plan.inboxBytes(), false);
    this.piles = piles;
    this.slices = slices;
    this.schedule = schedule;
    this.timers = timers;
  }

  /** Timers of equal time fire in any order, so an inbox empties a millisecond before windows. */
  static long drainTime(Span span) {
    return span.end() - 2;
  }

  /** Puts a parcel into the inbox of its slice, and returns that. */
  Address add(Parcel<?> parcel) {
    Span slice = layout.slice(parcel.first());
    Address address = Inbox.address(slice.start());
    switch (inbox.add(address, parcel)) {
      case BEGUN -> timers.set(address, drainTime(slice));
      case FULL -> unpack(address);
      case LONGER -> {}
    }
    return address;
  }

  /** Moves all that is in an inbox to piles. */
  void unpack(Address address) {
    Span span = spanOf(address);
    inbox.drain(address, waiting -> store(waiting, span), Work.NEVER);
  }

  /** For an inbox that is due. If asked to stop, it keeps the rest and returns false. */
  boolean drain(Address address, long watermark, BooleanSupplier stop) {
    if (address.kind() == Kind.WINDOW_INBOX) {
      // Those that end with it are due at the same time, and may still add to it.
      long last = address.end() - 1;
      if (!drainOne(Inbox.address(layout.slice(last).start()), watermark, stop)) {
        return false;
      }
      for (Span inner :
          windowsAt(last).stream().sorted(comparingLong(span -> -span.start())).toList()) {
        if (inner.end() == address.end()
            && inner.start() > address.time()
            && !drainOne(Inbox.address(inner), watermark, stop)) {
          return false;
        }
      }
    }
    return drainOne(address, watermark, stop);
  }

  private boolean drainOne(Address address, long watermark, BooleanSupplier stop) {
    Span span = spanOf(address);
    long time = drainTime(span);
    // A slice of one millisecond is drained as the window before it fires, which must come first.
    boolean complete = plan.lateness() == 0 && watermark > time && time >= span.start();
    Nesting nesting = complete && !layout.overlaps() ? nesting(span) : null;
    if (nesting == null) {
      return inbox.drain(address, waiting -> store(waiting, span), stop);
    }
    Span outer = nesting.outer;
    Inbox.Transfer onward = outer == null ? null : transfer(address, span, outer);
    boolean done =
        inbox.drain(
            address,
            waiting -> {
              boolean small =
                  (onward == null || waiting.runs() <= MOST_MOVING_RUNS)
                      && !slices.hasPile(waiting.series(), span);
              RankedValues values = small ? piles.valuesIfFew(waiting) : null;
              if (values == null) {
                store(waiting, span);
                return;
              }
              schedule.emitOnTime(waiting.series(), nesting.size, span, values);
              if (onward != null) {
                onward.add(waiting);
              }
            },
            stop);
    if (onward != null && outer != null && onward.finish()) {
      timers.set(Inbox.address(outer), drainTime(outer));
    }
    return done;
  }

  /** Makes room first, so that two inboxes are never open at once. */
  private Inbox.Transfer transfer(Address from, Span inner, Span outer) {
    Address to = Inbox.address(outer);
    long before = (inner.start() - outer.start()) / (inner.end() - inner.start());
    if ((before > 0 && before % WINDOWS_BETWEEN_MERGES == 0) || !inbox.fitsInto(from, to)) {
      unpack(to);
    }
    return inbox.transferTo(to);
  }

  /** Null unless the span is a window, and each window around its end lies within the next. */
  private @Nullable Nesting nesting(Span span) {
    List<Span> windows = windowsAt(span.end() - 1);
    List<Span> growing =
        windows.stream().sorted(comparingLong(each -> each.end() - each.start())).toList();
    for (int i = 1; i < growing.size(); i++) {
      Span inner = growing.get(i - 1);
      Span outer = growing.get(i);
      // Values that have missed an earlier slice must be let in before the outer inbox is due.
      if (inner.start() >= drainTime(inner)
          || inner.equals(outer)
          || inner.start() < outer.start()
          || inner.end() > outer.end()) {
        return null;
      }
    }
    int next = growing.indexOf(span) + 1;
    return next == 0
        ? null
        : new Nesting(windows.indexOf(span), next < growing.size() ? growing.get(next) : null);
  }

  /** By size. */
  private List<Span> windowsAt(long time) {
    return layout.each().stream().map(size -> size.first(time)).toList();
  }

  private Span spanOf(Address address) {
    return address.kind() == Kind.INBOX
        ? layout.slice(address.time())
        : new Span(address.time(), address.end());
  }

  /**
   * None of the windows around the span has fired, whatever the watermark is. If firing is behind,
   * a late value may have begun the pile, and that set no timer for them.
   */
  private void store(Waiting waiting, Span span) {
    slices.add(waiting.series(), span.start(), waiting::forEachRun);
    schedule.begun(waiting.series(), span, drainTime(span));
    schedule.changed(waiting.series(), span, drainTime(span));
  }
}
