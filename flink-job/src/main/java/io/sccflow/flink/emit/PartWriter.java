package io.sccflow.flink.emit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sccflow.avro.codec.RecordWriter;
import io.sccflow.avro.wire.PlainJson;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.serialization.BulkWriter;

/** Writes one part file. It holds one stream, so its first record gives the container's schema. */
final class PartWriter implements BulkWriter<SpecificRecord> {
  private final OutputStream out;
  private final OutputFormat format;
  private final DataFileWriter<SpecificRecord> container = new DataFileWriter<>(new RecordWriter());
  private boolean started;

  PartWriter(OutputStream file, OutputFormat format) {
    this.out = new BufferedOutputStream(file, 1 << 16);
    this.format = format;
  }

  @Override
  public void addElement(SpecificRecord record) throws IOException {
    if (format == OutputFormat.JSON) {
      out.write(PlainJson.write(record).getBytes(UTF_8));
      out.write('\n');
      return;
    }
    if (!started) {
      container.create(record.getSchema(), out);
      started = true;
    }
    container.append(record);
  }

  @Override
  public void flush() throws IOException {
    if (started) {
      container.flush();
    }
    out.flush();
  }

  /** Leaves the file open, as Flink asks. */
  @Override
  public void finish() throws IOException {
    flush();
  }
}
