package io.sccflow.avro.registry;

import java.nio.ByteBuffer;

/** Confluent's wire format: a zero byte, the schema's id in four big-endian bytes, the record. */
public final class ConfluentFormat {
  /** The bytes ahead of the record. */
  public static final int HEADER_BYTES = 5;

  private ConfluentFormat() {}

  /** Whether bytes start with this format's marker and are long enough to name a schema. */
  public static boolean matches(byte[] bytes) {
    return bytes.length >= HEADER_BYTES && bytes[0] == 0;
  }

  /** Returns the id of the schema that a record names. */
  public static int schemaId(byte[] bytes) {
    return ByteBuffer.wrap(bytes).getInt(1);
  }

  /** Returns the bytes that start every record of a schema. */
  public static byte[] header(int schemaId) {
    return ByteBuffer.allocate(HEADER_BYTES).put((byte) 0).putInt(schemaId).array();
  }
}
