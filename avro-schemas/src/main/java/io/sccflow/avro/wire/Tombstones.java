package io.sccflow.avro.wire;

import io.sccflow.avro.LeList;
import io.sccflow.avro.VertexLabel;
import java.time.Instant;
import java.util.ArrayList;
import org.apache.avro.specific.SpecificRecord;

/** A vertex that is gone has a null value in Kafka, and an empty record in files. */
public final class Tombstones {
  private Tombstones() {}

  /** Whether a record is the file form of a tombstone. */
  public static boolean isTombstone(SpecificRecord record) {
    if (record instanceof VertexLabel label) {
      return label.getScc() == null && label.getCc() == null && label.getRegion() == null;
    }
    return record instanceof LeList list && list.getEntries().isEmpty();
  }

  /**
   * Returns the file form of a tombstone in Kafka.
   *
   * @param snapshotTime the time in its {@link ResultStream#SNAPSHOT_TIME_HEADER}
   * @throws IllegalArgumentException if the stream is not a table
   */
  public static SpecificRecord fileForm(ResultStream stream, VertexKey key, Instant snapshotTime) {
    return switch (stream) {
      case LABELS -> new VertexLabel(key.graph(), snapshotTime, key.vertex(), null, null, null);
      case LE_LISTS -> new LeList(key.graph(), snapshotTime, key.vertex(), 0L, new ArrayList<>());
      default -> throw new IllegalArgumentException(stream.id() + " has no tombstones");
    };
  }
}
