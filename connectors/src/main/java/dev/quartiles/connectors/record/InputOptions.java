package dev.quartiles.connectors.record;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.Charset;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;

/** Reads and checks the text of the input options. */
final class InputOptions {
  private static final Set<String> EPOCH_UNITS =
      Set.of("epoch-s", "epoch-ms", "epoch-us", "epoch-ns");

  private InputOptions() {}

  static InputFormat format(String name) {
    return switch (name) {
      case "json" -> InputFormat.JSON;
      case "csv" -> InputFormat.CSV;
      case "avro" -> InputFormat.AVRO;
      default ->
          throw new UsageException(
              "--input-format " + name + " is not known. Use json, csv (also for TSV) or avro.");
    };
  }

  static void checkCondition(String condition) {
    if (condition.indexOf('=') < 1) {
      throw new UsageException(
          "--where " + condition + " is not a condition. Write FIELD=VALUE, such as type=Point.");
    }
  }

  static char delimiter(String text) {
    String character =
        switch (text.toLowerCase(Locale.ROOT)) {
          case "comma" -> ",";
          case "semicolon" -> ";";
          case "tab", "\\t" -> "\t";
          case "pipe" -> "|";
          case "space" -> " ";
          default -> text;
        };
    if (!character.matches("[\\p{ASCII}&&[^\\p{Alnum}\"\\r\\n]]")) {
      throw new UsageException(
          "--delimiter "
              + text
              + " cannot separate columns. Give one ASCII sign, or comma, semicolon, tab, pipe or"
              + " space.");
    }
    return character.charAt(0);
  }

  static char decimalMark(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case ".", "point", "dot", "period" -> '.';
      case ",", "comma" -> ',';
      default ->
          throw new UsageException(
              "--decimal-mark " + text + " is not known. Use point (.) or comma (,).");
    };
  }

  static String encoding(String name) {
    try {
      return Charset.forName(name.replaceFirst("(?i)^latin-", "latin")).name();
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          "--encoding " + name + " is not known. Use a name such as utf-8, utf-16 or windows-1252.",
          e);
    }
  }

  static String avroSchema(String text) {
    try {
      new Schema.Parser().parse(text);
      return text;
    } catch (AvroRuntimeException | NullPointerException e) {
      // Avro reports an undefined type name at the top level as a NullPointerException.
      String cause = Objects.toString(e.getMessage(), "").lines().findFirst().orElse("");
      throw new UsageException("--avro-schema does not hold a valid Avro schema: " + cause, e);
    }
  }

  /** Errors never repeat the URL, which may hold a password. */
  static String registry(String url) {
    String advice = "--schema-registry needs a URL such as http://localhost:8081.";
    try {
      URI uri = new URI(url);
      if (uri.getHost() == null || !url.matches("(?i)https?://.*")) {
        throw new UsageException(advice);
      }
      return url;
    } catch (URISyntaxException e) {
      throw new UsageException(advice + " Percent-encode any special character in a password.");
    }
  }

  static void checkTogether(InputSpec spec) {
    if (spec.timeFormat() != null) {
      checkTimeFormat(spec.timeFormat());
      if (spec.time() == null) {
        throw new UsageException("--time-format needs --time to name the field that it describes.");
      }
    }
    boolean hasSchema = spec.avroSchema() != null || spec.schemaRegistry() != null;
    if (spec.format() == InputFormat.AVRO && !hasSchema) {
      throw new UsageException("--input-format avro needs --avro-schema or --schema-registry.");
    }
    if (spec.format() != null && spec.format() != InputFormat.AVRO && hasSchema) {
      throw new UsageException(
          "%s is for Avro, but --input-format is %s. Leave one of them out."
              .formatted(
                  spec.avroSchema() != null ? "--avro-schema" : "--schema-registry",
                  spec.format().name().toLowerCase(Locale.ROOT)));
    }
    if (spec.delimiter() != null && spec.format() != null && spec.format() != InputFormat.CSV) {
      throw new UsageException(
          "--delimiter is for CSV, but --input-format names another format. Leave one of them out.");
    }
  }

  private static void checkTimeFormat(String format) {
    if (EPOCH_UNITS.contains(format)) {
      return;
    }
    String advice =
        "Use epoch-s, epoch-ms, epoch-us, epoch-ns or a pattern such as 'dd/MM/yyyy HH:mm'.";
    try {
      new DateTimeFormatterBuilder().appendPattern(format);
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          "--time-format %s is not valid (%s). %s".formatted(format, e.getMessage(), advice), e);
    }
    String letters = format.replaceAll("'[^']*'", "");
    if (format.contains("%") || !letters.matches(".*[yuY].*")) {
      throw new UsageException("--time-format %s has no year. %s".formatted(format, advice));
    }
    if (letters.contains("Y") && !letters.contains("w")) {
      throw new UsageException(
          "--time-format %s uses Y, the year of the week. Write y for the year and d for the day."
              .formatted(format));
    }
    if (letters.matches(".*[hK].*") && !letters.matches(".*[aB].*")) {
      throw new UsageException(
          "--time-format %s has a 12-hour clock without AM or PM. Write H for the hour, or add a."
              .formatted(format));
    }
  }
}
