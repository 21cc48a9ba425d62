package dev.quartiles.flink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartiles.flink.state.SeriesCodec;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.junit.jupiter.api.Test;

class SeriesCodecTest {
  private final SeriesCodec<String> codec = new SeriesCodec<>(StringSerializer.INSTANCE);

  @Test
  void seriesKeepsItsKeyAndField() throws Exception {
    assertThat(codec.key(codec.encode("Köln", 300))).isEqualTo("Köln");
    assertThat(SeriesCodec.slot(codec.encode("Köln", 300))).isEqualTo(300);
  }

  @Test
  void keysOfAnotherSerializerAreNotRead() throws Exception {
    ClassLoader classes = getClass().getClassLoader();
    assertThat(codec.reads(codec.format(), classes)).isTrue();
    assertThat(codec.reads(new SeriesCodec<>(LongSerializer.INSTANCE).format(), classes)).isFalse();
  }
}
