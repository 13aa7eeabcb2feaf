package io.sccflow.avro.wire;

import io.sccflow.avro.EdgeUpdate;
import io.sccflow.avro.codec.RecordWriter;
import io.sccflow.avro.codec.TreeRecords;
import io.sccflow.avro.codec.Trees;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.specific.SpecificRecord;

/**
 * Avro's single-object encoding: the bytes C3 01, the schema's 64-bit fingerprint with its lowest
 * byte first, and the record in Avro binary. All methods are safe to call from any thread.
 */
public final class SingleObject {
  private static final int HEADER_BYTES = 10;

  private record Known(Schema schema, byte[] header) {}

  private static final List<Known> KNOWN =
      Stream.concat(
              Stream.of(EdgeUpdate.getClassSchema()),
              Stream.of(ResultStream.values()).map(ResultStream::schema))
          .map(schema -> new Known(schema, header(schema)))
          .toList();

  private SingleObject() {}

  /** Returns the ten bytes that start every record of a schema. */
  public static byte[] header(Schema schema) {
    return ByteBuffer.allocate(HEADER_BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) 0xC3)
        .put((byte) 0x01)
        .putLong(SchemaNormalization.parsingFingerprint64(schema))
        .array();
  }

  /** Whether bytes start with this encoding's marker and are long enough to name a schema. */
  public static boolean matches(byte[] bytes) {
    return bytes.length >= HEADER_BYTES && bytes[0] == (byte) 0xC3 && bytes[1] == 0x01;
  }

  /**
   * Encodes an update or a result.
   *
   * @throws IllegalArgumentException if it is neither, or an update's id has a lone surrogate
   */
  public static byte[] encode(SpecificRecord record) {
    Known known =
        KNOWN.get(record instanceof EdgeUpdate ? 0 : 1 + ResultStream.of(record).ordinal());
    return RecordWriter.encode(known.header(), record);
  }

  /**
   * Decodes an update or a result, whichever its fingerprint names.
   *
   * @throws MalformedRecordException if it is neither
   */
  public static SpecificRecord decode(byte[] bytes) {
    if (!matches(bytes)) {
      throw new MalformedRecordException("it is not in Avro single-object encoding", null);
    }
    for (Known known : KNOWN) {
      if (Arrays.equals(bytes, 0, HEADER_BYTES, known.header(), 0, HEADER_BYTES)) {
        try {
          return TreeRecords.read(
              known.schema(),
              Trees.ofAvro(known.schema(), bytes, HEADER_BYTES, Trees.DEFAULT_DEPTH));
        } catch (AvroRuntimeException e) {
          throw new MalformedRecordException(e.getMessage(), e);
        }
      }
    }
    throw new MalformedRecordException("its Avro fingerprint is that of no sccflow record", null);
  }
}
