package dev.quartiles.flink.operator;

import dev.quartiles.flink.window.Layout;
import dev.quartiles.flink.window.SessionLayout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Unsorted values by slice, within a budget. What does not fit is shipped. */
final class Buffers<K> {
  // So many segments of plain values fill the budget, or more.
  private static final int MIN_SEGMENTS = 32;

  private final Layout layout;
  private final int fields;
  private final long budget;
  private final KeyTable<K> keys;
  private final Segments segments;
  private final Shipper<?> shipper;
  private final TreeMap<Long, SliceLog> slices = new TreeMap<>();
  private @Nullable SliceLog recent;
  private long sliceBytes;

  Buffers(Plan plan, boolean weighted, KeyTable<K> keys, Shipper<?> shipper) {
    layout = plan.layout();
    fields = plan.fields().size();
    budget = plan.gatherBytes();
    this.keys = keys;
    this.shipper = shipper;
    long length = Math.min(Segments.MAX_LENGTH, budget / Long.BYTES / MIN_SEGMENTS);
    segments =
        new Segments(
            Columns.empty(weighted, layout instanceof SessionLayout),
            (int) Long.highestOneBit(length));
  }

  /** Allocates nothing if the key is known and its slice has room. */
  void add(K key, int field, long time, long code, long weight) throws Exception {
    SliceLog slice = recent;
    if (slice == null || !slice.span.contains(time)) {
      slice = sliceAt(time);
    }
    int number = keys.find(key);
    if (number != KeyTable.ABSENT && slice.hasRoom()) {
      slice.add(number * fields + field, time, code, weight);
    } else {
      addWithRoom(slice, key, number, field, time, code, weight);
    }
  }

  /** Ships every slice that a window may need once this watermark is forwarded. */
  void shipDue(long watermark) {
    while (!slices.isEmpty()) {
      SliceLog slice = slices.firstEntry().getValue();
      if (layout.due(slice.span, slice.first()) > watermark) {
        return;
      }
      ship(slice);
    }
  }

  /** Ships everything, and forgets the keys, so that those which have gone silent take no room. */
  void shipAll() {
    shipDue(Long.MAX_VALUE);
    keys.clear(budget / 3 * 2);
    segments.setSeriesBound(keys.capacity() * fields);
  }

  /** The heap that waiting values and their keys take. */
  long bytes() {
    return sliceBytes == 0 ? 0 : sliceBytes + keys.bytes();
  }

  /** All the heap that is held here. */
  long heapBytes() {
    return sliceBytes + keys.bytes() + segments.bytes();
  }

  private void addWithRoom(
      SliceLog slice, K key, int found, int field, long time, long code, long weight)
      throws Exception {
    if (!slice.hasRoom()) {
      sliceBytes -= slice.bytes();
      slice.makeRoom();
      sliceBytes += slice.bytes();
    }
    int number = found == KeyTable.ABSENT ? keys.add(key) : found;
    segments.setSeriesBound(keys.capacity() * fields);
    slice.add(number * fields + field, time, code, weight);
    if (heapBytes() > budget) {
      shed();
    }
  }

  /** The largest slices go first: they give the longest runs, and have mostly stopped growing. */
  private void shed() {
    dropSpares();
    if (heapBytes() <= budget) {
      return;
    }
    if (sliceBytes < budget / 2) {
      shipAll();
    } else {
      List<SliceLog> bySize = new ArrayList<>(slices.values());
      bySize.sort(Comparator.comparingLong(SliceLog::bytes));
      for (long kept = sliceBytes / 2; sliceBytes > kept; ) {
        ship(bySize.remove(bySize.size() - 1));
      }
    }
    dropSpares();
  }

  private void dropSpares() {
    boolean dropped = true;
    while (dropped && heapBytes() > budget) {
      dropped = segments.dropSpare();
    }
  }

  private void ship(SliceLog slice) {
    slices.remove(slice.span.start());
    recent = null;
    sliceBytes -= slice.bytes();
    shipper.ship(slice);
  }

  private SliceLog sliceAt(long time) {
    Map.Entry<Long, SliceLog> floor = slices.floorEntry(time);
    SliceLog slice = floor == null ? null : floor.getValue();
    if (slice == null || !slice.span.contains(time)) {
      slice = new SliceLog(layout.slice(time), segments);
      slices.put(slice.span.start(), slice);
      sliceBytes += slice.bytes();
    }
    recent = slice;
    return slice;
  }
}
