package io.sccflow.cli.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sccflow.avro.DeadLetter;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Counts the dead letters by kind of reason, and keeps the last one read of each kind. */
final class DeadLetterLog {
  private static final int MOST_KINDS = 20;
  private static final int PAYLOAD_BYTES = 300;

  /** What differs between two reasons of one kind: numbers, and the value that was refused. */
  private static final Pattern PARTICULARS = Pattern.compile("(?s)\\d+|'[^']*'|, not .*");

  private record Kind(long count, DeadLetter example) {}

  private final Map<String, Kind> kinds = new LinkedHashMap<>();
  private long count;

  synchronized void add(DeadLetter letter) {
    count++;
    String name = PARTICULARS.matcher(letter.getReason()).replaceAll("");
    Kind known = kinds.get(name);
    if (known != null || kinds.size() < MOST_KINDS) {
      byte[] start = new byte[Math.min(letter.getPayload().remaining(), PAYLOAD_BYTES)];
      letter.getPayload().duplicate().get(start);
      DeadLetter example =
          new DeadLetter(letter.getOrigin(), letter.getReason(), ByteBuffer.wrap(start));
      kinds.put(name, new Kind(known == null ? 1 : known.count() + 1, example));
    }
  }

  synchronized void clear() {
    kinds.clear();
    count = 0;
  }

  synchronized ObjectNode toJson() {
    ObjectNode all = Json.object().put("count", count);
    ArrayNode listed = all.putArray("kinds");
    kinds.values().stream()
        .sorted(Comparator.comparingLong(Kind::count).reversed())
        .forEach(
            kind ->
                listed
                    .addObject()
                    .put("count", kind.count())
                    .set("example", Json.of(kind.example())));
    return all;
  }
}
