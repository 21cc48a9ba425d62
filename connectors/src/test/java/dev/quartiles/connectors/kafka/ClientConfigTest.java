package dev.quartiles.connectors.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quartiles.connectors.record.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientConfigTest {
  @TempDir Path folder;

  private ClientConfig load(String text) throws IOException {
    return ClientConfig.load(Files.writeString(folder.resolve("client.properties"), text));
  }

  @Test
  void theAddressWinsOverTheFile() throws IOException {
    ClientConfig config = load("\uFEFFssl.key.password=h\u00fcsh\nbootstrap.servers=other:1\n");

    assertThat(config.properties(KafkaAddress.parse("kafka://host:2/in")))
        .containsEntry("bootstrap.servers", "host:2")
        .containsEntry("ssl.key.password", "h\u00fcsh");
    assertThat(config.toString()).doesNotContain("h\u00fcsh");
  }

  @Test
  void aSettingInCommonUseDoesNotAcceptDataLoss() throws IOException {
    assertThat(load("auto.offset.reset=earliest").acceptsDataLoss()).isFalse();
    assertThat(load("quartiles.accept.data.loss=true ").acceptsDataLoss()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sasl.jaas.config=a.Module required username=\"me\" password=a hush;",
        "sasl.jaas.config=a.Module hush;",
        "security.protocol=SASL_SSL password=hush",
        "request.timeout.ms=hush"
      })
  void aWrongValueIsNamedButNotShown(String line) {
    assertThatThrownBy(() -> load(line))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(line.substring(0, line.indexOf('=')))
        .hasMessageNotContaining("hush")
        .hasNoCause();
  }

  @Test
  void anAbsentFileIsAUsageError() {
    assertThatThrownBy(() -> ClientConfig.load(folder.resolve("absent")))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("does not exist");
  }
}
