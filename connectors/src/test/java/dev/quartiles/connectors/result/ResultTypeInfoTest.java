package dev.quartiles.connectors.result;

import static dev.quartiles.connectors.result.ResultTypeInfo.SERIALIZER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.quartiles.core.Summary;
import dev.quartiles.core.Whiskers;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class ResultTypeInfoTest {
  /** As release 1.0 stores a result. Never change these bytes. */
  private static final String VERSION_1 =
      "011e"
          + "026b"
          + "0266"
          + "0000000000000001"
          + "0000000000000002"
          + "0107"
          + "0003686637"
          + "ac02"
          + "0101"
          + "003fe0000000000000"
          + "0104"
          + "0202011b"
          + "0106"
          + "007ff0000000000000"
          + "01"
          + "00023930"
          + "0106"
          + "0003686636"
          + "0100"
          + "0104"
          + "0102"
          + "00000003";

  @Test
  void readsWhatTheFirstReleaseStored() throws IOException {
    Summary summary =
        new Summary(
            "hf7",
            300,
            -1.0,
            0.5,
            2.0,
            new BigDecimal("2.7"),
            3.0,
            Double.POSITIVE_INFINITY,
            Map.of("90", 3.0),
            "hf6",
            new Whiskers(0.0, 2.0, 1, 2));
    Instant start = Instant.ofEpochMilli(1);
    assertThat(SERIALIZER.deserialize(bytes(VERSION_1)))
        .isEqualTo(new Result("k", "f", start, start.plusMillis(1), summary, "late", 3, true));
  }

  @Test
  void refusesALaterVersion() {
    assertThatIOException()
        .isThrownBy(() -> SummaryFormat.read(bytes("0200")))
        .withMessageContaining("newer release");
  }

  @Test
  void readsBackAnEqualResultAndNoByteMore() throws IOException {
    long seed = 31;
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < 2000; i++) {
      Result result = Results.random(random);
      DataOutputSerializer out = new DataOutputSerializer(64);
      SERIALIZER.serialize(result, out);
      DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());
      assertThat(SERIALIZER.deserialize(in)).as("seed %s", seed).isEqualTo(result);
      assertThat(in.available()).isZero();
    }
  }

  private static DataInputDeserializer bytes(String hex) {
    return new DataInputDeserializer(HexFormat.of().parseHex(hex));
  }
}
