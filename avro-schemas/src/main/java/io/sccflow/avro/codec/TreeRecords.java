package io.sccflow.avro.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.POJONode;
import io.sccflow.avro.EdgeUpdate;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Makes generated records from {@link Trees}. Fields go by name and unknown ones are ignored, so
 * the records of a later release stay readable.
 */
public final class TreeRecords {
  /** Ends the name of the JSON field that holds the exact form of bytes that are not text. */
  public static final String BASE64_SUFFIX = "Base64";

  private static final SpecificData MODEL = new SpecificData(EdgeUpdate.class.getClassLoader());

  private TreeRecords() {}

  /** Makes a record of one of this module's schemas. */
  public static SpecificRecord read(Schema schema, JsonNode tree) {
    if (!tree.isObject()) {
      throw new AvroRuntimeException("a " + schema.getName() + " must be an object");
    }
    SpecificRecord record = (SpecificRecord) MODEL.newRecord(null, schema);
    for (Schema.Field field : schema.getFields()) {
      try {
        record.put(field.pos(), field(field, tree));
      } catch (IllegalArgumentException e) {
        throw new AvroRuntimeException(
            "the field \""
                + field.name()
                + "\" of "
                + schema.getName()
                + " is missing or has the wrong type",
            e);
      }
    }
    return record;
  }

  private static @Nullable Object field(Schema.Field field, JsonNode parent) {
    if (field.schema().getType() == Schema.Type.BYTES && parent.has(field.name() + BASE64_SUFFIX)) {
      return ByteBuffer.wrap(
          Base64.getDecoder().decode(text(parent.path(field.name() + BASE64_SUFFIX))));
    }
    return value(field.schema(), parent.path(field.name()));
  }

  private static @Nullable Object value(Schema schema, JsonNode node) {
    return switch (schema.getType()) {
      // Every union of these schemas is null and one other type, in that order.
      case UNION ->
          node.isNull() || node.isMissingNode() ? null : value(schema.getTypes().get(1), node);
      case RECORD -> read(schema, node);
      case ARRAY -> list(schema.getElementType(), node);
      case MAP -> map(schema.getValueType(), node);
      case ENUM -> MODEL.createEnum(text(node), schema);
      case STRING -> text(node);
      case BYTES ->
          ByteBuffer.wrap(
              node instanceof BinaryNode bytes ? bytes.binaryValue() : text(node).getBytes(UTF_8));
      case INT -> Integer.valueOf(text(node));
      case LONG -> schema.getLogicalType() == null ? (Object) integer(node) : time(node);
      case DOUBLE -> Double.valueOf(text(node));
      default -> throw new IllegalStateException("no record has a field of type " + schema);
    };
  }

  private static List<@Nullable Object> list(Schema items, JsonNode node) {
    require(node.isArray());
    List<@Nullable Object> list = new ArrayList<>(node.size());
    node.forEach(item -> list.add(value(items, item)));
    return list;
  }

  private static Map<String, @Nullable Object> map(Schema items, JsonNode node) {
    require(node.isObject());
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    node.properties().forEach(entry -> map.put(entry.getKey(), value(items, entry.getValue())));
    return map;
  }

  private static Instant time(JsonNode node) {
    return node instanceof POJONode pojo
        ? (Instant) pojo.getPojo()
        : Instant.ofEpochMilli(integer(node));
  }

  private static long integer(JsonNode node) {
    return node.isLong() ? node.longValue() : Long.parseLong(text(node));
  }

  private static String text(JsonNode node) {
    require(node.isTextual() || node.isNumber());
    return node.asText();
  }

  private static void require(boolean rightType) {
    if (!rightType) {
      throw new IllegalArgumentException();
    }
  }
}
