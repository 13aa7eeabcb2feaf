package io.sccflow.flink.emit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sccflow.avro.SnapshotSummary;
import io.sccflow.avro.wire.PlainJson;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.streaming.api.datastream.DataStream;

/** The summaries alone, as JSON lines. What is printed cannot be taken back on a restart. */
final class StandardOutput implements Outputs, Sink<SpecificRecord> {
  private static final long serialVersionUID = 1L;

  @Override
  public void prepare(boolean resuming, Consumer<String> warnings) {
    // Standard output has no past to protect.
  }

  @Override
  public void attach(DataStream<SpecificRecord> results) {
    results
        .sinkTo(this)
        .name("standard output")
        .uid("sccflow-stdout-sink")
        .setParallelism(results.getParallelism());
  }

  @Override
  public String describe() {
    return "standard output";
  }

  @Override
  public SinkWriter<SpecificRecord> createWriter(WriterInitContext context) {
    return new SinkWriter<>() {
      @Override
      public void write(SpecificRecord record, Context unused) {
        if (record instanceof SnapshotSummary) {
          // One call, so that subtasks' lines stay whole; bytes, so that no locale alters them.
          System.out.writeBytes((PlainJson.write(record) + "\n").getBytes(UTF_8));
          System.out.flush();
        }
      }

      @Override
      public void flush(boolean endOfInput) {
        // Every line is flushed as it is written.
      }

      @Override
      public void close() {
        // The stream belongs to the JVM.
      }
    };
  }
}
