package dev.quartiles.connectors.cell;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Says which members of one type in a schema are wanted at a place in the record. That is worked
 * out once for each place, so the other members cost a record nothing. For use by one thread.
 */
public final class MemberPlan {
  private final List<String> names;
  private final IdentityHashMap<Set<String>, int[]> byPlace = new IdentityHashMap<>(2);
  private final int[] all;
  private @Nullable Set<String> lastPlace;
  private int[] last = {};

  public MemberPlan(List<String> names) {
    this.names = names;
    all = IntStream.range(0, names.size()).toArray();
  }

  /** The positions among the names, ascending. The array must not be changed. */
  @SuppressWarnings("ReferenceEquality")
  public int[] wantedBy(Slot slot) {
    Set<String> place = slot.wantedMembers();
    if (place == null) {
      return all;
    }
    if (place != lastPlace) {
      lastPlace = place;
      int[] known = byPlace.get(place);
      last = known != null ? known : plan(place);
    }
    return last;
  }

  private int[] plan(Set<String> place) {
    int[] wanted = IntStream.of(all).filter(i -> place.contains(names.get(i))).toArray();
    byPlace.put(place, wanted);
    return wanted;
  }
}
