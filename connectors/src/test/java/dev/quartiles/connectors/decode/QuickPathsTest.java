package dev.quartiles.connectors.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quartiles.connectors.decode.Cell.Kind;
import dev.quartiles.connectors.record.InputSpec;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each hand-written quick path gives what the library gives. */
class QuickPathsTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final int ROUNDS = 20_000;

  private final SplittableRandom random = new SplittableRandom(SEED);

  @Test
  void flatJsonAgreesWithJacksonOrGivesUp() throws Fault {
    List<Cell> cells = Stream.of("a", "b", "a.b", "ab").map(Cell::new).toList();
    FlatJson flat = new FlatJson(PathNode.root(cells));
    JsonCells jackson = new JsonCells(cells, false, TextEncoding.UTF8, new Warnings());
    String[] values = {"1", "-0.50", "1e+3", "0", "\"x y\"", "\"\"", "null", "true", "false", "{}"};
    int accepted = 0;
    for (int round = 0; round < ROUNDS; round++) {
      List<String> members = new ArrayList<>();
      for (int n = random.nextInt(1, 4); n > 0; n--) {
        members.add("\"" + pick("a", "b", "a.b", "ab", "c") + pick("\":", "\" : ") + pick(values));
      }
      String text =
          "{" + damage(String.join(pick(",", ", "), members), "\"\\{}[],:.-+e01 \tné") + "}";
      byte[] bytes = text.getBytes(UTF_8);
      cells.forEach(cell -> cell.kind = Kind.ABSENT);
      if (flat.read(bytes, 0, bytes.length)) {
        accepted++;
        List<String> quick = contents(cells);
        jackson.readWithJackson(bytes, 0, bytes.length);
        assertThat(quick).as("seed %d: %s", SEED, text).isEqualTo(contents(cells));
      }
    }
    assertThat(accepted).isGreaterThan(ROUNDS / 4);
  }

  @Test
  void csvCellsAgreeWithFastCsv() throws Fault {
    List<Cell> cells = Stream.of("#3", "#1").map(Cell::new).toList();
    for (char delimiter : ",;\t".toCharArray()) {
      CsvCells quick = new CsvCells(cells, List.of(2, 0), delimiter, 9, false);
      CsvRows library = new CsvRows(delimiter);
      for (int round = 0; round < ROUNDS / 4; round++) {
        List<String> written = new ArrayList<>();
        for (int n = random.nextInt(3, 6); n > 0; n--) {
          String quoted = '"' + text("ab \",;\t\né", 12).replace("\"", "\"\"") + '"';
          written.add(pick(quoted, " " + quoted + " ", text("ab 1é", 20), "5\" pipe"));
        }
        String line = String.join("" + delimiter, written);
        byte[] bytes = line.getBytes(ISO_8859_1);
        List<String> expected = library.split(bytes, 0, bytes.length);
        assertThat(quick.read(bytes, 0, bytes.length)).isEqualTo(written.size());
        assertThat(contents(cells))
            .as("seed %d: %s", SEED, line)
            .containsExactly("TEXT " + expected.get(2), "TEXT " + expected.get(0));
      }
    }
  }

  @Test
  void plainNumbersAgreeWithTheJdk() throws Fault {
    NumberReader numbers = new NumberReader(TextEncoding.UTF8, Conventions.usualOnly(), null);
    for (int round = 0; round < 5 * ROUNDS; round++) {
      String text = pick("", "-") + "1" + digits(20) + pick("", "." + digits(4), "." + digits(24));
      assertThat(numbers.read(cell(text), false)).isTrue();
      if (Double.compare(numbers.real(), Double.parseDouble(text)) != 0) {
        assertThat(numbers.real()).as("seed %d: %s", SEED, text).isEqualTo(Double.valueOf(text));
      }
    }
  }

  @Test
  void isoTimesAgreeWithJavaTime() {
    ZoneId zone = ZoneId.of("Australia/Lord_Howe");
    WallClock wallClock = new WallClock(zone);
    for (int round = 0; round < ROUNDS; round++) {
      long second = random.nextLong(-3_000_000_000L, 5_000_000_000L);
      OffsetDateTime time =
          Instant.ofEpochSecond(second, random.nextBoolean() ? 0 : random.nextInt(1_000_000_000))
              .atOffset(ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 56)));
      LocalDateTime local = time.toLocalDateTime();
      Cell withOffset = cell(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time));
      Cell without = cell(DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(local));
      assertThat(IsoTime.parse(withOffset.bytes, withOffset.from, withOffset.to, wallClock))
          .as("seed %d: %s", SEED, time)
          .isEqualTo(time.toInstant().toEpochMilli());
      assertThat(IsoTime.parse(without.bytes, without.from, without.to, wallClock))
          .as("seed %d: %s", SEED, local)
          .isEqualTo(local.atZone(zone).toInstant().toEpochMilli());
    }
  }

  @Test
  void quickTimesAgreeWithTheGeneralReaderOnAnyText() throws Fault {
    InputSpec spec = InputSpec.builder().zone(ZoneId.of("America/New_York")).build();
    TimeReader times =
        new TimeReader(spec, TextEncoding.UTF8, Conventions.usualOnly(), new Warnings());
    for (int round = 0; round < ROUNDS; round++) {
      String iso = "2024-02-29" + pick("T", " ") + "19:59:09" + pick("", ".5", "Z", ".1234-03:30");
      String text = damage(pick(iso, digits(21), digits(15) + "." + digits(6)), "0123456789:-+.TZ");
      long quick;
      try {
        quick = times.read(cell(text));
      } catch (Fault rejectedByBoth) {
        continue;
      }
      assertThat(quick).as("seed %d: %s", SEED, text).isEqualTo(times.readAnyForm(cell(text)));
    }
  }

  @Test
  void theCacheNeverConfusesTwoTexts() {
    TextCache cache = new TextCache();
    int hits = 0;
    for (int round = 0; round < 5 * ROUNDS; round++) {
      String text = pick("", "a-long-shared-prefix") + text("ab\0é", 9);
      Cell cell = cell(text);
      String cached = cache.get(cell.bytes, cell.from, cell.to);
      if (cached == null) {
        cache.put(cell.bytes, cell.from, cell.to, text);
      } else {
        hits++;
        assertThat(cached).as("seed %d", SEED).isEqualTo(text);
      }
    }
    assertThat(hits).isGreaterThan(ROUNDS);
  }

  /** Between other digits, or at the end of its array. */
  private Cell cell(String text) {
    Cell cell = new Cell("x");
    byte[] bytes = ("7" + text + digits(9)).getBytes(UTF_8);
    cell.set(Kind.TEXT, bytes, 1, 1 + text.getBytes(UTF_8).length);
    return cell;
  }

  private static List<String> contents(List<Cell> cells) {
    cells.forEach(Cell::spell);
    return cells.stream()
        .map(c -> c.kind + " " + new String(c.bytes, c.from, c.to - c.from, ISO_8859_1))
        .toList();
  }

  private String damage(String text, String alphabet) {
    if (text.isEmpty() || random.nextBoolean()) {
      return text;
    }
    int at = random.nextInt(text.length());
    return text.substring(0, at) + text(alphabet, 2) + text.substring(at + random.nextInt(2));
  }

  private String digits(int most) {
    return text("0123456789", most);
  }

  private String text(String alphabet, int most) {
    StringBuilder text = new StringBuilder();
    for (int n = random.nextInt(most + 1); n > 0; n--) {
      text.append(alphabet.charAt(random.nextInt(alphabet.length())));
    }
    return text.toString();
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
