package io.sccflow.avro.codec;

import java.util.Arrays;
import org.apache.avro.AvroRuntimeException;

/**
 * A cursor over Avro binary. Unlike Avro's own decoder, it compares each claimed length with the
 * bytes that are left before it allocates, and refuses strings that are not UTF-8.
 */
public final class AvroInput {
  private final byte[] bytes;
  private int at;

  /** Reads from an offset to the end of the array. */
  public AvroInput(byte[] bytes, int offset) {
    this.bytes = bytes;
    this.at = offset;
  }

  /** Reads a zig-zag varint. */
  public long readLong() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      if (at >= bytes.length) {
        throw malformed("it ends early");
      }
      int next = bytes[at++];
      if (shift == 63 && (next & 0xFE) != 0) {
        break;
      }
      value |= (long) (next & 0x7F) << shift;
      if (next >= 0) {
        return (value >>> 1) ^ -(value & 1);
      }
    }
    throw malformed("a number exceeds 64 bits");
  }

  /** Reads the index of a union's branch or an enum's symbol. */
  public int readIndex(int choices) {
    long index = readLong();
    if (index < 0 || index >= choices) {
      throw malformed("it picks choice " + index + " of " + choices);
    }
    return (int) index;
  }

  /** Reads a string as its bytes. */
  public byte[] readUtf8() {
    byte[] text = readBytes();
    if (!Unicode.isUtf8(text, 0, text.length)) {
      throw malformed("a string is not well-formed UTF-8");
    }
    return text;
  }

  /** Passes over the next string if it has exactly these bytes. */
  public boolean skipIfEqual(byte[] text) {
    int start = at;
    if (readLong() == text.length
        && text.length <= remaining()
        && Arrays.equals(bytes, at, at + text.length, text, 0, text.length)) {
      at += text.length;
      return true;
    }
    at = start;
    return false;
  }

  /** Checks that the record took all the bytes, which a record of another schema rarely does. */
  public void expectEnd() {
    if (remaining() != 0) {
      throw malformed(remaining() + " bytes follow the record");
    }
  }

  byte[] readBytes() {
    return readFixed(readLong());
  }

  byte[] readFixed(long length) {
    if (length < 0 || length > remaining()) {
      throw malformed("it claims " + length + " bytes where " + remaining() + " are left");
    }
    at += (int) length;
    return Arrays.copyOfRange(bytes, at - (int) length, at);
  }

  private int remaining() {
    return bytes.length - at;
  }

  AvroRuntimeException malformed(String cause) {
    return new AvroRuntimeException("malformed Avro at byte " + at + ": " + cause);
  }
}
