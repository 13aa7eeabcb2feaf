package io.sccflow.flink;

import io.sccflow.avro.ComponentEvent;
import io.sccflow.avro.DeadLetter;
import io.sccflow.avro.LeList;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.avro.VertexLabel;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.formats.avro.typeutils.AvroTypeInfo;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/**
 * The five output streams of {@link SccFlow}. A snapshot's records have the event time 1 ms before
 * its {@code snapshotTime}, as the results of Flink's own windows do.
 */
public final class Results {
  private static final OutputTag<VertexLabel> LABELS = tag(VertexLabel.class);
  private static final OutputTag<ComponentEvent> EVENTS = tag(ComponentEvent.class);
  private static final OutputTag<LeList> LISTS = tag(LeList.class);
  private static final OutputTag<DeadLetter> DEAD_LETTERS = tag(DeadLetter.class);

  private final SingleOutputStreamOperator<SnapshotSummary> split;

  Results(DataStream<SpecificRecord> records, String name) {
    split =
        records
            .process(new Split(), new AvroTypeInfo<>(SnapshotSummary.class))
            .name("split")
            .uid(name + "-split");
  }

  /** The labels that changed. One whose three labels are null stands for a vertex that is gone. */
  public DataStream<VertexLabel> labels() {
    return split.getSideOutput(LABELS);
  }

  /** What happened to the components. */
  public DataStream<ComponentEvent> events() {
    return split.getSideOutput(EVENTS);
  }

  /** One record for each snapshot. */
  public DataStream<SnapshotSummary> summaries() {
    return split;
  }

  /** The LE-lists that changed. An empty one stands for a vertex that is gone. */
  public DataStream<LeList> leLists() {
    return split.getSideOutput(LISTS);
  }

  /**
   * The updates that were refused. An origin's partition and offset are a subtask and its count.
   */
  public DataStream<DeadLetter> deadLetters() {
    return split.getSideOutput(DEAD_LETTERS);
  }

  private static <T extends SpecificRecordBase> OutputTag<T> tag(Class<T> type) {
    return new OutputTag<>(type.getSimpleName(), new AvroTypeInfo<>(type));
  }

  private static final class Split extends ProcessFunction<SpecificRecord, SnapshotSummary> {
    private static final long serialVersionUID = 1L;

    @Override
    public void processElement(
        SpecificRecord record, Context context, Collector<SnapshotSummary> summaries) {
      if (record instanceof VertexLabel label) {
        context.output(LABELS, label);
      } else if (record instanceof ComponentEvent event) {
        context.output(EVENTS, event);
      } else if (record instanceof LeList list) {
        context.output(LISTS, list);
      } else if (record instanceof DeadLetter letter) {
        context.output(DEAD_LETTERS, letter);
      } else {
        summaries.collect((SnapshotSummary) record);
      }
    }
  }
}
