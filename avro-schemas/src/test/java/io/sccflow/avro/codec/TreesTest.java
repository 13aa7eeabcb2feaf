package io.sccflow.avro.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.HexFormat;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TreesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "string"                          | feffffff0f61           | claims 2147483647 bytes
          "bytes"                           | 01                     | claims -1 bytes
          "string"                          | 04c080                 | not well-formed UTF-8
          "long"                            | ffffffffffffffffff7f   | exceeds 64 bits
          "long"                            | 80                     | ends early
          "long"                            | 0000                   | 1 bytes follow
          ["null","long"]                   | 04                     | choice 2 of 2
          {"type":"array","items":"null"}   | feffffffffffffff7f00   | more than 500000 values
          {"type":"array","items":"long"}   | feffffff0f02           | ends early
          {"type":"map","values":"long"}    | ffffffffffffffffff0100 | negative size
          {"type":"fixed","name":"f","size":2000000000} | 00         | claims 2000000000 bytes
          {"type":"long","logicalType":"date"} | 0000                | follow
          """)
  void hostileAvroIsRefusedBeforeItCostsMemory(String schema, String hex, String cause) {
    assertThatThrownBy(() -> Trees.ofAvro(parse(schema), HexFormat.of().parseHex(hex), 0, 64))
        .isInstanceOf(AvroRuntimeException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"type":"array","items":"long"} | 03040204020600 | [1,2,3]
          {"type":"map","values":"boolean"} | 0202610100   | {"a":true}
          "double"                        | 000000000000f83f | 1.5
          {"type":"bytes","logicalType":"decimal","precision":9,"scale":0} | 040100 | "256"
          {"type":"fixed","name":"u","size":16,"logicalType":"uuid"} | 000102030405060708090a0b0c0d0e0f | "00010203-0405-0607-0809-0a0b0c0d0e0f"
          """)
  void readsAvroAsItsSpecificationSays(String schema, String hex, String json) {
    assertThat(Trees.ofAvro(parse(schema), HexFormat.of().parseHex(hex), 0, 64).toString())
        .isEqualTo(json);
  }

  @Test
  void nestingEndsAtTheLimitAndNeverOnTheStack() {
    byte[] three = "[[[1]]]".getBytes(UTF_8);
    assertThat(Trees.ofJson(three, 0, three.length, 3).at("/0/0/0").asText()).isEqualTo("1");
    assertThatThrownBy(() -> Trees.ofJson(three, 0, three.length, 2))
        .hasMessageContaining("limit of 2");

    byte[] deep = new byte[1_000_000];
    Arrays.fill(deep, (byte) '[');
    assertThatThrownBy(() -> Trees.ofJson(deep, 0, deep.length, Integer.MAX_VALUE))
        .hasMessageContaining("nests deeper");

    Arrays.fill(deep, (byte) 2);
    Schema list =
        parse(
            "{\"type\":\"record\",\"name\":\"n\",\"fields\":[{\"name\":\"next\",\"type\":[\"null\",\"n\"]}]}");
    assertThatThrownBy(() -> Trees.ofAvro(list, deep, 0, Integer.MAX_VALUE))
        .hasMessageContaining("nests deeper");
  }

  private static Schema parse(String schema) {
    return new Schema.Parser().parse(schema);
  }
}
