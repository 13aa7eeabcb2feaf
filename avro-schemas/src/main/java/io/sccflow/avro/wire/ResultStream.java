package io.sccflow.avro.wire;

import io.sccflow.avro.ComponentEvent;
import io.sccflow.avro.DeadLetter;
import io.sccflow.avro.LeList;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.avro.VertexLabel;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** The five streams that the job writes. */
public enum ResultStream {
  /** {@link VertexLabel} records. */
  LABELS("labels"),
  /** {@link ComponentEvent} records. */
  EVENTS("events"),
  /** {@link SnapshotSummary} records. */
  SUMMARIES("summaries"),
  /** {@link LeList} records. */
  LE_LISTS("le-lists"),
  /** {@link DeadLetter} records. */
  DEAD_LETTERS("dead-letters");

  /** The start of the topics' names unless the job is given another. */
  public static final String DEFAULT_PREFIX = "sccflow";

  /** The Kafka header that holds a record's graph, in UTF-8. Dead letters lack it. */
  public static final String GRAPH_HEADER = "graph";

  /** The Kafka header that holds the snapshot's epoch milliseconds, in decimal digits. */
  public static final String SNAPSHOT_TIME_HEADER = "snapshotTime";

  private final String id;

  ResultStream(String id) {
    this.id = id;
  }

  /**
   * Returns the stream that a record belongs to.
   *
   * @throws IllegalArgumentException if it belongs to none
   */
  public static ResultStream of(SpecificRecord record) {
    if (record instanceof VertexLabel) {
      return LABELS;
    } else if (record instanceof LeList) {
      return LE_LISTS;
    } else if (record instanceof ComponentEvent) {
      return EVENTS;
    } else if (record instanceof SnapshotSummary) {
      return SUMMARIES;
    } else if (record instanceof DeadLetter) {
      return DEAD_LETTERS;
    }
    throw new IllegalArgumentException(record.getSchema().getName() + " is not a result");
  }

  /** Returns the stream whose topic this is, under any prefix. */
  public static Optional<ResultStream> ofTopic(String topic) {
    String id = topic.substring(topic.lastIndexOf('.') + 1);
    for (ResultStream stream : values()) {
      if (stream.id.equals(id)) {
        return Optional.of(stream);
      }
    }
    return Optional.empty();
  }

  /** Returns the name that its folder has and its topic ends in, such as {@code le-lists}. */
  public String id() {
    return id;
  }

  /** Returns its topic under an output prefix. */
  public String topic(String prefix) {
    return prefix + "." + id;
  }

  /** Returns the schema of its records. */
  public Schema schema() {
    return switch (this) {
      case LABELS -> VertexLabel.getClassSchema();
      case EVENTS -> ComponentEvent.getClassSchema();
      case SUMMARIES -> SnapshotSummary.getClassSchema();
      case LE_LISTS -> LeList.getClassSchema();
      case DEAD_LETTERS -> DeadLetter.getClassSchema();
    };
  }

  /** Whether it is a table: a compacted topic, keyed by {@link VertexKey}, with tombstones. */
  public boolean isTable() {
    return this == LABELS || this == LE_LISTS;
  }
}
