package io.sccflow.avro.codec;

import io.sccflow.avro.EdgeUpdate;
import io.sccflow.avro.LeEntry;
import io.sccflow.avro.LeList;
import io.sccflow.avro.VertexLabel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Writes any of the records as Avro binary. The three kinds that come by the million are written
 * field by field, because Avro generates no such code for a record that has a timestamp.
 */
public final class RecordWriter implements DatumWriter<SpecificRecord> {
  private static final int USUAL_BYTES = 96;

  /** Returns a record's bytes behind a header. */
  public static byte[] encode(byte[] header, SpecificRecord record) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(USUAL_BYTES);
    BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
    try {
      out.writeFixed(header);
      new RecordWriter().write(record, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @Override
  public void setSchema(Schema schema) {
    // Each record brings its own.
  }

  @Override
  public void write(SpecificRecord record, Encoder out) throws IOException {
    if (record instanceof VertexLabel label) {
      writeLabel(label, out);
    } else if (record instanceof LeList list) {
      writeList(list, out);
    } else if (record instanceof EdgeUpdate update) {
      writeUpdate(update, out);
    } else {
      new SpecificDatumWriter<SpecificRecord>(
              record.getSchema(), ((SpecificRecordBase) record).getSpecificData())
          .write(record, out);
    }
  }

  private static void writeLabel(VertexLabel label, Encoder out) throws IOException {
    out.writeString(label.getGraph());
    out.writeLong(label.getSnapshotTime().toEpochMilli());
    out.writeString(label.getVertex());
    if (present(label.getScc(), out)) {
      out.writeLong(label.getScc());
    }
    if (present(label.getCc(), out)) {
      out.writeLong(label.getCc());
    }
    if (present(label.getRegion(), out)) {
      out.writeEnum(label.getRegion().ordinal());
    }
  }

  private static void writeList(LeList list, Encoder out) throws IOException {
    out.writeString(list.getGraph());
    out.writeLong(list.getSnapshotTime().toEpochMilli());
    out.writeString(list.getVertex());
    out.writeLong(list.getRank());
    out.writeArrayStart();
    out.setItemCount(list.getEntries().size());
    for (LeEntry entry : list.getEntries()) {
      out.startItem();
      out.writeString(entry.getVertex());
      out.writeInt(entry.getDistance());
    }
    out.writeArrayEnd();
  }

  private static void writeUpdate(EdgeUpdate update, Encoder out) throws IOException {
    writeId(update.getGraph(), out);
    out.writeEnum(update.getOp().ordinal());
    writeId(update.getSource(), out);
    if (present(update.getTarget(), out)) {
      writeId(update.getTarget(), out);
    }
    Instant time = update.getTimestamp();
    if (present(time, out)) {
      out.writeLong(time.toEpochMilli());
    }
  }

  /** A producer's strings are unchecked, and UTF-8 would turn every lone surrogate into "?". */
  private static void writeId(String id, Encoder out) throws IOException {
    if (!Unicode.isWellFormed(id)) {
      throw new IllegalArgumentException(
          "an id is not well-formed Unicode: it holds half a surrogate pair");
    }
    out.writeString(id);
  }

  private static boolean present(@Nullable Object value, Encoder out) throws IOException {
    out.writeIndex(value == null ? 0 : 1);
    return value != null;
  }
}
