package io.sccflow.avro.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sccflow.avro.EdgeUpdate;
import io.sccflow.avro.Op;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateJsonTest {
  @Test
  void absentFieldsTakeTheirDefaultsAndUnknownOnesAreIgnored() {
    assertThat(
            read(
                "\uFEFF {\"source\":\"a\",\"target\":\"b\",\"weight\":{\"x\":[1]},\"graph\":null}\n"))
        .isEqualTo(new EdgeUpdate("default", Op.ADD, "a", "b", null));
    assertThat(read("{\"op\":\"sNapShot\"}"))
        .isEqualTo(new EdgeUpdate("default", Op.SNAPSHOT, "", null, null));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"7", "7.0", "7.00", "-0", "1e3", "1E+3", "123456789012345678901234567890"})
  void aNumberMeansItsText(String number) {
    assertThat(read("{\"source\":" + number + "}").getSource()).isEqualTo(number);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1700000000000                                | 2023-11-14T22:13:20Z
          "1700000000000"                              | 2023-11-14T22:13:20Z
          1.7e12                                       | 2023-11-14T22:13:20Z
          1700000000000.9                              | 2023-11-14T22:13:20Z
          1700000000                                   | 1970-01-20T16:13:20Z
          -1                                           | 1969-12-31T23:59:59.999Z
          "2023-11-14T22:13:20.123456Z"                | 2023-11-14T22:13:20.123Z
          "2023-11-14T23:13:20+01:00"                  | 2023-11-14T22:13:20Z
          "2023-11-15T03:43:20+0530"                   | 2023-11-14T22:13:20Z
          "2023-11-14 20:13:20-02"                     | 2023-11-14T22:13:20Z
          "2023-11-14T23:13:20+01:00[Europe/Paris]"    | 2023-11-14T22:13:20Z
          "2023-11-14T22:13"                           | 2023-11-14T22:13:00Z
          "2023-11-14"                                 | 2023-11-14T00:00:00Z
          """)
  void aTimestampIsMillisecondsOrIso(String json, Instant time) {
    assertThat(read("{\"timestamp\":" + json + "}").getTimestamp()).isEqualTo(time);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"source":"a"                      | malformed JSON at column
          {"source":"a"} {"source":"b"}      | more follows
          {"source":"a","source":"b"}        | repeated
          ["a","b"]                          | must be a JSON object
          {"source":true}                    | "source" must be a string or a number, not true
          {"target":{"string":"b"}}          | "target" must be a string or a number, not an object
          {"source":"\\ud800"}               | not well-formed Unicode
          {"graph":"\\udc00\\ud800"}         | not well-formed Unicode
          {"op":"UPSERT"}                    | not "UPSERT"
          {"op":{}}                          | not an object
          {"timestamp":"yesterday"}          | "timestamp" must be a time
          {"timestamp":"2023-02-30"}         | "timestamp" must be a time
          {"timestamp":1e999999999}          | "timestamp" must be a time
          {"timestamp":9223372036854775808}  | "timestamp" must be a time
          {"timestamp":-9223372036854775808} | "timestamp" must be a time
          """)
  void whatIsNoUpdateIsRefusedWithItsCause(String json, String cause) {
    assertThatThrownBy(() -> read(json))
        .isInstanceOf(MalformedRecordException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void anotherCharacterSetIsRefusedRatherThanMergingIds() {
    assertThatThrownBy(() -> PlainJson.readUpdate("{\"source\":\"é\"}".getBytes(ISO_8859_1)))
        .hasMessageContaining("UTF-8");
  }

  private static EdgeUpdate read(String json) {
    return PlainJson.readUpdate(json.getBytes(UTF_8));
  }
}
