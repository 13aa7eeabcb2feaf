package io.sccflow.flink.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputOptionsTest {
  private static long start(String from) {
    InputOptions options = new InputOptions();
    options.from = from;
    return options.start(ZoneId.of("Europe/Paris"), Instant.parse("2024-05-01T12:00:00Z"));
  }

  @ParameterizedTest
  @CsvSource({
    "2h, 2024-05-01T10:00:00Z",
    "1714564800000, 2024-05-01T12:00:00Z",
    "2024-05-01, 2024-04-30T22:00:00Z",
    "2024-05-01 08:30, 2024-05-01T06:30:00Z",
    "2024-05-01T08:30Z, 2024-05-01T08:30:00Z",
    "2024-05-01T08:30:00-04:00, 2024-05-01T12:30:00Z"
  })
  void fromTakesTheUsualSpellingsOfATime(String from, Instant expected) {
    assertThat(start(from)).isEqualTo(expected.toEpochMilli());
  }

  @ParameterizedTest
  @ValueSource(strings = {"2024", "1714564800", "05/01/2024", "2024-13-01"})
  void fromRefusesWhatItMightMisread(String from) {
    assertThatThrownBy(() -> start(from)).hasMessageContaining("--from takes");
  }
}
