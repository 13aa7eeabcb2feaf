package io.sccflow.avro.wire;

import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka {@code value.serializer} that writes single-object encoding.
 *
 * @param <T> the kind of record, usually {@link io.sccflow.avro.EdgeUpdate}
 */
public final class RecordSerializer<T extends SpecificRecord> implements Serializer<T> {
  /** Makes a serializer; it takes no configuration. */
  public RecordSerializer() {}

  @Override
  public byte @Nullable [] serialize(String topic, @Nullable T record) {
    return record == null ? null : SingleObject.encode(record);
  }
}
