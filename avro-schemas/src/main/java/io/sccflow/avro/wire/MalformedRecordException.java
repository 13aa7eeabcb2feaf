package io.sccflow.avro.wire;

import org.apache.avro.AvroRuntimeException;
import org.jspecify.annotations.Nullable;

/** Bytes that are not the record asked for. The message is one line that names the cause. */
public final class MalformedRecordException extends AvroRuntimeException {
  private static final long serialVersionUID = 1L;

  MalformedRecordException(@Nullable String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
