package io.sccflow.avro.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import io.sccflow.avro.EdgeUpdate;
import io.sccflow.avro.codec.TreeRecords;
import io.sccflow.avro.codec.Trees;
import io.sccflow.avro.codec.Unicode;
import io.sccflow.avro.codec.UpdateFields;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Records as plain JSON objects on one line: no union wrappers, and times as epoch milliseconds. A
 * dead letter's payload is text; where it is not UTF-8, {@code payloadBase64} has the exact bytes
 * too. All methods are safe to call from any thread.
 */
public final class PlainJson {
  private static final JsonFactory JSON =
      new JsonFactoryBuilder().characterEscapes(new ControlEscapes()).build();

  private PlainJson() {}

  /** Writes an update or a result, with every control character escaped. */
  public static String write(SpecificRecord record) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(text)) {
      writeValue(record, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /**
   * Reads a result from UTF-8.
   *
   * @throws MalformedRecordException if it is not a record of that stream
   */
  public static SpecificRecord read(ResultStream stream, byte[] json) {
    try {
      return TreeRecords.read(
          stream.schema(), Trees.ofJson(json, 0, json.length, Trees.DEFAULT_DEPTH));
    } catch (AvroRuntimeException e) {
      throw new MalformedRecordException(e.getMessage(), e);
    }
  }

  /** Reads an update from UTF-8, as {@link #readUpdate(byte[], int, int, int)} does. */
  public static EdgeUpdate readUpdate(byte[] json) {
    return readUpdate(json, 0, json.length, Trees.DEFAULT_DEPTH);
  }

  /**
   * Reads an update from a range of UTF-8. Absent fields take their defaults and unknown ones are
   * ignored. A number means its text as an id, ops take any letter case, and the timestamp is epoch
   * milliseconds or ISO-8601. Whether the op has the ids it needs is left to the job.
   *
   * @param maxDepth the deepest nesting allowed, the update itself being 1
   * @throws MalformedRecordException if it is not such an object, or an id is not well-formed
   */
  public static EdgeUpdate readUpdate(byte[] json, int offset, int length, int maxDepth) {
    try {
      JsonNode tree = Trees.ofJson(json, offset, length, maxDepth);
      if (!tree.isObject()) {
        throw new AvroRuntimeException("an update must be a JSON object");
      }
      JsonNode target = tree.path("target");
      return new EdgeUpdate(
          UpdateFields.text("graph", tree.path("graph"), "default"),
          UpdateFields.op("op", tree.path("op")),
          UpdateFields.text("source", tree.path("source"), ""),
          UpdateFields.isAbsent(target) ? null : UpdateFields.text("target", target, ""),
          UpdateFields.time("timestamp", tree.path("timestamp"), TimeUnit.MILLISECONDS));
    } catch (AvroRuntimeException e) {
      throw new MalformedRecordException(e.getMessage(), e);
    }
  }

  private static void writeValue(@Nullable Object value, JsonGenerator out) throws IOException {
    if (value == null) {
      out.writeNull();
    } else if (value instanceof CharSequence || value instanceof Enum<?>) {
      out.writeString(value.toString());
    } else if (value instanceof Double number) {
      out.writeNumber(number);
    } else if (value instanceof Number number) {
      out.writeNumber(number.longValue());
    } else if (value instanceof Instant time) {
      out.writeNumber(time.toEpochMilli());
    } else if (value instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        writeValue(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        writeField(entry.getKey().toString(), entry.getValue(), out);
      }
      out.writeEndObject();
    } else {
      SpecificRecord record = (SpecificRecord) value;
      out.writeStartObject();
      for (Schema.Field field : record.getSchema().getFields()) {
        writeField(field.name(), record.get(field.pos()), out);
      }
      out.writeEndObject();
    }
  }

  private static void writeField(String name, @Nullable Object value, JsonGenerator out)
      throws IOException {
    if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      out.writeStringField(name, new String(bytes, UTF_8));
      if (!Unicode.isUtf8(bytes, 0, bytes.length)) {
        out.writeBinaryField(name + TreeRecords.BASE64_SUFFIX, bytes);
      }
    } else {
      out.writeFieldName(name);
      writeValue(value, out);
    }
  }
}
