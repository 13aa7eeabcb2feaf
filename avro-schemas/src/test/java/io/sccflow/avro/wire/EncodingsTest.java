package io.sccflow.avro.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sccflow.avro.DeadLetter;
import io.sccflow.avro.DeadLetterOrigin;
import io.sccflow.avro.EdgeUpdate;
import io.sccflow.avro.Op;
import io.sccflow.avro.Region;
import io.sccflow.avro.VertexLabel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EncodingsTest {
  private static final List<String> TEXTS =
      List.of("", "a", "07", "\t\"\\\n", "é中😀", "\u009b\u202e", "x".repeat(300));

  @ParameterizedTest
  @EnumSource
  void everyResultIsWrittenAsAvroWritesItAndReadBackFromBothEncodings(ResultStream stream)
      throws IOException {
    SplittableRandom random = new SplittableRandom(stream.ordinal());
    RecordDeserializer<SpecificRecord> consumer = new RecordDeserializer<>();
    for (int i = 0; i < 200; i++) {
      SpecificRecord record = (SpecificRecord) random(stream.schema(), random);
      String topic = stream.topic("my.prefix");
      assertThat(ResultStream.of(record)).isEqualTo(stream);
      assertThat(SingleObject.encode(record)).isEqualTo(byAvro(record));
      assertThat(consumer.deserialize(topic, byAvro(record))).isEqualTo(record);
      assertThat(consumer.deserialize(topic, PlainJson.write(record).getBytes(UTF_8)))
          .isEqualTo(record);
    }
  }

  @Test
  void anUpdateIsWrittenAsAvroWritesItAndReadBackFromBothEncodings() throws IOException {
    SplittableRandom random = new SplittableRandom(7);
    for (int i = 0; i < 200; i++) {
      EdgeUpdate update = (EdgeUpdate) random(EdgeUpdate.getClassSchema(), random);
      assertThat(new RecordSerializer<EdgeUpdate>().serialize("edges", update))
          .isEqualTo(byAvro(update));
      assertThat(SingleObject.decode(byAvro(update))).isEqualTo(update);
      assertThat(PlainJson.readUpdate(PlainJson.write(update).getBytes(UTF_8))).isEqualTo(update);
    }
  }

  @Test
  void jsonIsPlainAndSafeForATerminal() {
    VertexLabel label =
        new VertexLabel(
            "g", Instant.ofEpochMilli(5), "😀\u001b\u007f\u009b\u202e", 3L, null, Region.IN);
    assertThat(PlainJson.write(label))
        .isEqualTo(
            "{\"graph\":\"g\",\"snapshotTime\":5,\"vertex\":\"😀\\u001B\\u007F\\u009B\\u202E\",\"scc\":3,\"cc\":null,\"region\":\"IN\"}");
  }

  @Test
  void aPayloadIsTextWithItsExactBytesBesideItOnlyWhereNeeded() {
    DeadLetterOrigin origin = new DeadLetterOrigin();
    assertThat(PlainJson.write(new DeadLetter(origin, "r", ByteBuffer.wrap("né".getBytes(UTF_8)))))
        .endsWith("\"payload\":\"né\"}");
    assertThat(PlainJson.write(new DeadLetter(origin, "r", ByteBuffer.wrap(new byte[] {-1}))))
        .endsWith("\"payloadBase64\":\"/w==\"}");
  }

  @Test
  void aProducerCannotMergeIdsThroughALoneSurrogate() {
    assertThatThrownBy(() -> SingleObject.encode(new EdgeUpdate("g", Op.ADD, "\ud800", "?", null)))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aKeyIsTheBareIdOnlyWhereThatCannotBeMistaken() {
    Map<VertexKey, String> keys =
        Map.of(
            new VertexKey("default", "é"), "é",
            new VertexKey("default", "g\tv"), "default\tg\tv",
            new VertexKey("g", "v"), "g\tv");
    keys.forEach(
        (key, text) -> {
          assertThat(key.toBytes()).isEqualTo(text.getBytes(UTF_8));
          assertThat(VertexKey.parse(key.toBytes())).isEqualTo(key);
        });
  }

  @Test
  void aConsumerIsToldWhatIsWrongWithAForeignRecord() {
    RecordDeserializer<SpecificRecord> consumer = new RecordDeserializer<>();
    assertThat(consumer.deserialize("p.labels", (byte[]) null)).isNull();
    assertThatThrownBy(() -> consumer.deserialize("p.labels", "{\"graph\":\"g\"}".getBytes(UTF_8)))
        .isInstanceOf(SerializationException.class)
        .hasMessageContainingAll("p.labels", "snapshotTime");
    assertThatThrownBy(
            () ->
                consumer.deserialize(
                    "p.labels", SingleObject.header(Schema.create(Schema.Type.NULL))))
        .hasMessageContaining("fingerprint");
  }

  private static byte[] byAvro(SpecificRecord record) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new BinaryMessageEncoder<SpecificRecord>(
            SpecificData.getForClass(record.getClass()), record.getSchema())
        .encode(record, out);
    return out.toByteArray();
  }

  private static Object random(Schema schema, SplittableRandom random) {
    switch (schema.getType()) {
      case RECORD:
        SpecificRecord record = (SpecificRecord) SpecificData.get().newRecord(null, schema);
        schema
            .getFields()
            .forEach(field -> record.put(field.pos(), random(field.schema(), random)));
        return record;
      case UNION:
        return random.nextBoolean() ? null : random(schema.getTypes().get(1), random);
      case ARRAY:
        return Stream.generate(() -> random(schema.getElementType(), random))
            .limit(random.nextInt(4))
            .toList();
      case MAP:
        return new HashMap<>(Map.of("total", random(schema.getValueType(), random)));
      case ENUM:
        List<String> symbols = schema.getEnumSymbols();
        return SpecificData.get().createEnum(symbols.get(random.nextInt(symbols.size())), schema);
      case STRING:
        return TEXTS.get(random.nextInt(TEXTS.size()));
      case BYTES:
        byte[] bytes = new byte[random.nextInt(4)];
        random.nextBytes(bytes);
        return ByteBuffer.wrap(bytes);
      case INT:
        return random.nextInt();
      case DOUBLE:
        return random.nextDouble();
      default:
        long number = random.nextLong() >> random.nextInt(64);
        return schema.getLogicalType() == null ? (Object) number : Instant.ofEpochMilli(number);
    }
  }
}
