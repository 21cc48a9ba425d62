package dev.quartiles.flink;

import org.jspecify.annotations.Nullable;

/**
 * Which values a result of {@link Quartiles#buildGroups} is about.
 *
 * @param key the records' key at level 0, and above that what {@link Quartiles#rollUp} made of it;
 *     null for the {@link Quartiles#total}
 * @param level how many roll-ups lie between the records' key and this one
 * @param size the window's size, as it was written
 * @param <K> the key's type
 */
public record Group<K>(@Nullable K key, int level, String size) {}
