package io.sccflow.avro.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnicodeTest {
  private static final byte[] BOUNDARIES =
      HexFormat.of().parseHex("00417f808f909fa0bfc0c1c2dfe0e1ecedeeeff0f1f3f4f5ff");

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void acceptsExactlyTheBytesThatSurviveARoundTrip(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < 100_000; i++) {
      int ascii = random.nextInt(20);
      byte[] bytes = new byte[ascii + random.nextInt(6)];
      Arrays.fill(bytes, (byte) 'a');
      int before = random.nextInt(ascii + 1);
      for (int at = before; at < before + bytes.length - ascii; at++) {
        bytes[at] = BOUNDARIES[random.nextInt(BOUNDARIES.length)];
      }
      boolean survives = Arrays.equals(bytes, new String(bytes, UTF_8).getBytes(UTF_8));
      assertThat(Unicode.isUtf8(bytes, 0, bytes.length))
          .as(() -> HexFormat.of().formatHex(bytes))
          .isEqualTo(survives);
    }
  }
}
