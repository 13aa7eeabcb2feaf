package io.sccflow.cli.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.sccflow.avro.wire.PlainJson;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The parts of an answer. Records appear in it exactly as {@code tail} prints them. */
final class Json {
  private Json() {}

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  static ArrayNode array() {
    return JsonNodeFactory.instance.arrayNode();
  }

  static JsonNode of(@Nullable SpecificRecord record) {
    return record == null
        ? JsonNodeFactory.instance.nullNode()
        : JsonNodeFactory.instance.rawValueNode(new RawValue(PlainJson.write(record)));
  }
}
