package dev.quartiles.dashboard;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.quartiles.core.Summary;
import dev.quartiles.dashboard.History.Point;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The part of the store that one {@link Selection} shows: always of one size and one level.
 *
 * @param selected the selection with its gaps filled in; null while the store is empty
 * @param history the selected series, oldest window first
 * @param byKey one result for each of the first keys that match the search
 * @param byMethod one result for each method of the selected key and field
 */
record View(
    List<String> fields,
    List<String> methods,
    Scopes scopes,
    History.@Nullable Id selected,
    List<Point> history,
    int windowsKept,
    List<Point> byKey,
    int keysMatching,
    List<Point> byMethod) {

  /** About three screens. The search and the order reach the others. */
  private static final int KEYS_SHOWN = 50;

  /** More choices than this come only from foreign messages that pass for results. */
  static final int CHOICES_SHOWN = 200;

  private static final String DEFAULT_METHOD = "hf7";

  /** A point with its key as one line of lower-case text, to search and to sort by. */
  private record Listed(Point point, String text, String sortText) {
    private static final Pattern DIGITS = Pattern.compile("[0-9]+");

    static Listed of(Point point) {
      String text =
          point.result().identity().key().values().stream()
              .map(part -> part == null ? "" : part.toLowerCase(Locale.ROOT))
              .collect(Collectors.joining(" "));
      // Each number behind its own length, so that host-9 comes before host-10.
      String sortText = DIGITS.matcher(text).replaceAll(number -> lengthOf(number.group()) + "$0");
      return new Listed(point, text, sortText);
    }

    private static String lengthOf(String digits) {
      return "0" + (char) ('a' + Math.min(digits.length(), 25));
    }
  }

  static View of(Collection<History> all, Selection wanted) {
    if (all.isEmpty()) {
      return new View(
          List.of(), List.of(), Scopes.PLAIN, null, List.of(), 0, List.of(), 0, List.of());
    }
    List<String> fields = choices(all, History.Id::field);
    String field = Objects.requireNonNullElse(wanted.field(), fields.get(0));
    List<History> ofField = all.stream().filter(each -> each.id().field().equals(field)).toList();
    Scopes scopes = Scopes.of(ofField, wanted);
    List<History> ofScope = ofField.stream().filter(scopes::shows).toList();
    List<String> methods = choices(ofScope, History.Id::method);
    String method =
        Objects.requireNonNullElse(
            wanted.method(),
            methods.isEmpty() || methods.contains(DEFAULT_METHOD)
                ? DEFAULT_METHOD
                : methods.get(0));
    List<History> ofMethod =
        ofScope.stream().filter(each -> each.id().method().equals(method)).toList();

    List<Point> byKey = matching(points(ofMethod.stream(), wanted.at()), wanted);
    Map<String, @Nullable String> key =
        scopes.key().isEmpty() && !byKey.isEmpty()
            ? byKey.get(0).result().identity().key()
            : scopes.key();
    History series =
        ofMethod.stream().filter(each -> each.id().key().equals(key)).findAny().orElse(null);
    return new View(
        fields,
        methods,
        scopes,
        series == null
            ? new History.Id(key, field, method, scopes.level(), scopes.size())
            : series.id(),
        series == null ? List.of() : series.last(wanted.windows()),
        series == null ? 0 : series.size(),
        byKey.stream().limit(KEYS_SHOWN).toList(),
        byKey.size(),
        series == null ? List.of() : methodsBeside(series, ofScope, wanted.at()));
  }

  private static List<String> choices(Collection<History> all, Function<History.Id, String> part) {
    return all.stream()
        .map(History::id)
        .map(part)
        .distinct()
        .sorted()
        .limit(CHOICES_SHOWN)
        .toList();
  }

  private static Stream<Point> points(Stream<History> series, @Nullable Long at) {
    return series.flatMap(
        each -> Stream.ofNullable(at == null ? each.latest() : each.endingBy(at)));
  }

  private static List<Point> matching(Stream<Point> points, Selection wanted) {
    List<String> words = List.of(wanted.search().toLowerCase(Locale.ROOT).split("\\s+", -1));
    Comparator<Listed> byName = Comparator.comparing(Listed::sortText);
    Comparator<Listed> order =
        switch (wanted.order()) {
          case NAME -> byName;
          case MEDIAN ->
              highestFirst(summary -> summary.median().doubleValue()).thenComparing(byName);
          case COUNT -> highestFirst(summary -> (double) summary.count()).thenComparing(byName);
        };
    return points
        .map(Listed::of)
        .filter(listed -> words.stream().allMatch(listed.text()::contains))
        .sorted(order)
        .map(Listed::point)
        .toList();
  }

  private static Comparator<Listed> highestFirst(ToDoubleFunction<Summary> figure) {
    return Comparator.comparingDouble(
        listed -> -figure.applyAsDouble(listed.point().result().summary()));
  }

  /** Methods are compared on one window, so one whose result is still on its way is left out. */
  private static List<Point> methodsBeside(
      History series, List<History> ofScope, @Nullable Long at) {
    Point focus = at == null ? series.latest() : series.endingBy(at);
    if (focus == null) {
      return List.of();
    }
    Stream<History> ofKey =
        ofScope.stream().filter(each -> each.id().key().equals(series.id().key()));
    return points(ofKey, focus.window().end())
        .filter(point -> point.window().equals(focus.window()))
        .sorted(Comparator.comparing(point -> point.result().identity().method()))
        .limit(CHOICES_SHOWN)
        .toList();
  }

  /** Adds this view's members to an open JSON object. */
  void writeMembers(JsonGenerator out) throws IOException {
    out.writeObjectField("fields", fields);
    out.writeObjectField("methods", methods);
    scopes.writeChoices(out);
    if (selected == null) {
      out.writeNullField("selected");
    } else {
      out.writeObjectFieldStart("selected");
      out.writeObjectField("key", selected.key());
      out.writeStringField("field", selected.field());
      out.writeStringField("method", selected.method());
      scopes.writeChosen(out);
      out.writeEndObject();
    }
    out.writeNumberField("windows_kept", windowsKept);
    out.writeNumberField("keys_matching", keysMatching);
    write("history", history, out);
    write("by_key", byKey, out);
    write("by_method", byMethod, out);
  }

  private static void write(String name, List<Point> points, JsonGenerator out) throws IOException {
    out.writeArrayFieldStart(name);
    for (Point point : points) {
      point.result().writeTo(out);
    }
    out.writeEndArray();
  }
}
