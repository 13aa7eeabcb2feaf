package io.sccflow.avro.wire;

import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka {@code value.deserializer} for single-object encoding and plain JSON. JSON does not name
 * its type, so it is read as the stream that the topic's name ends in, or else as an update. A
 * tombstone stays null. For Confluent's wire format, use Confluent's deserializer.
 *
 * @param <T> the kind of record that the topic holds
 */
public final class RecordDeserializer<T extends SpecificRecord> implements Deserializer<T> {
  /** Makes a deserializer; it takes no configuration. */
  public RecordDeserializer() {}

  @Override
  @SuppressWarnings("unchecked") // Kafka makes deserializers by name, so T is the caller's word.
  public @Nullable T deserialize(String topic, byte @Nullable [] value) {
    if (value == null) {
      return null;
    }
    try {
      if (SingleObject.matches(value)) {
        return (T) SingleObject.decode(value);
      }
      ResultStream stream = ResultStream.ofTopic(topic).orElse(null);
      return (T) (stream == null ? PlainJson.readUpdate(value) : PlainJson.read(stream, value));
    } catch (MalformedRecordException e) {
      throw new SerializationException(
          "cannot read a record of " + topic + ": " + e.getMessage(), e);
    }
  }
}
