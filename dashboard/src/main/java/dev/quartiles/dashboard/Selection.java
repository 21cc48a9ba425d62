package dev.quartiles.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a request asks to see. The page keeps the same parameters in its own address.
 *
 * @param key empty to let the dashboard choose
 * @param size null for the shortest
 * @param level the fields that were summed over, joined by commas; null for whole keys
 * @param at the end of the window to compare keys and methods at, in epoch milliseconds; null for
 *     the latest
 * @param windows how many of the newest windows to send
 */
record Selection(
    Map<String, @Nullable String> key,
    @Nullable String field,
    @Nullable String method,
    @Nullable String size,
    @Nullable String level,
    @Nullable Long at,
    int windows,
    String search,
    Order order) {

  private static final String KEY_PREFIX = "key.";
  private static final String DEFAULT_WINDOWS = "60";

  /** How keys are listed: by name, or with the highest median or count first. */
  enum Order {
    NAME,
    MEDIAN,
    COUNT
  }

  /**
   * Parses a query string, ignoring parameters that it does not know.
   *
   * @throws IllegalArgumentException with a sentence for the caller
   */
  static Selection parse(@Nullable String query) {
    Map<String, String> named = new HashMap<>();
    Map<String, @Nullable String> key = new HashMap<>();
    for (String parameter : (query == null ? "" : query).split("&", -1)) {
      String[] parts = parameter.split("=", 2);
      String name = URLDecoder.decode(parts[0], UTF_8);
      String value = parts.length < 2 ? "" : URLDecoder.decode(parts[1], UTF_8);
      if (name.startsWith(KEY_PREFIX)) {
        key.put(name.substring(KEY_PREFIX.length()), value.isEmpty() ? null : value);
      } else if (!value.isEmpty()) {
        named.put(name, value);
      }
    }
    String at = named.get("at");
    String windows = named.getOrDefault("windows", DEFAULT_WINDOWS);
    String order = named.getOrDefault("sort", "name");
    require(at == null || at.matches("-?[0-9]{1,18}"), "at is a time in epoch milliseconds.");
    require(windows.matches("[1-9][0-9]{0,8}"), "windows is a whole number from 1.");
    require(order.matches("name|median|count"), "sort is name, median or count.");
    return new Selection(
        key,
        named.get("field"),
        named.get("method"),
        named.get("window"),
        named.get("rolled_up"),
        at == null ? null : Long.valueOf(at),
        Integer.parseInt(windows),
        named.getOrDefault("search", ""),
        Order.valueOf(order.toUpperCase(Locale.ROOT)));
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalArgumentException("The parameter " + rule);
    }
  }
}
