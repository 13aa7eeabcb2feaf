package io.sccflow.flink.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.junit.jupiter.api.Test;

class ChunkSerializerTest {
  private final ChunkSerializer serializer = new ChunkSerializer();

  @Test
  void anyFlippedBitIsRefusedWithoutARestart() throws IOException {
    byte[] chunk = {1, 2, 3, 4, 5};
    DataOutputSerializer out = new DataOutputSerializer(16);
    serializer.serialize(chunk, out);
    assertThat(serializer.deserialize(new DataInputDeserializer(out.getCopyOfBuffer())))
        .isEqualTo(chunk);
    for (int bit = 0; bit < 8 * out.length(); bit++) {
      byte[] damaged = out.getCopyOfBuffer();
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      assertThatThrownBy(() -> serializer.deserialize(new DataInputDeserializer(damaged)))
          .isInstanceOf(SuppressRestartsException.class)
          .rootCause()
          .hasMessageContaining("the stored state is damaged");
    }
  }
}
