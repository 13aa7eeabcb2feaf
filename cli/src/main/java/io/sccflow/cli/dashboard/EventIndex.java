package io.sccflow.cli.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sccflow.avro.ComponentEvent;
import io.sccflow.avro.ComponentKind;
import io.sccflow.avro.ComponentSize;
import io.sccflow.avro.EventType;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.avro.wire.SingleObject;
import java.nio.ByteBuffer;
import org.h2.mvstore.Cursor;
import org.h2.mvstore.MVMap;
import org.jspecify.annotations.Nullable;

/**
 * The events. A key is the graph, the time, the size, the component, and a digit each for the kind
 * and the type, so filters decode nothing and a walk backwards meets the newest and largest first.
 */
final class EventIndex {
  /** Bounds the time of one query with a filter that hardly anything passes. */
  private static final int MOST_KEYS_SCANNED = 300_000;

  private final MVMap<String, byte[]> events;

  /** The sizes that events gave each component. */
  private final History sizes;

  /** Which events to list; null allows any. An ended component counts with its last size. */
  record Filter(@Nullable ComponentKind kind, @Nullable EventType type, long minSize) {
    private boolean passes(String key, int start) {
      return (kind == null || key.charAt(key.length() - 2) == digit(kind))
          && (type == null || key.charAt(key.length() - 1) == digit(type))
          && Store.number(key, start + Store.DIGITS) >= minSize;
    }
  }

  EventIndex(Store store, History sizes) {
    events = store.map("events");
    this.sizes = sizes;
  }

  void add(ComponentEvent event) {
    long time = event.getSnapshotTime().toEpochMilli();
    long size = event.getType() == EventType.ENDED ? event.getPreviousSize() : event.getSize();
    events.put(
        keyStart(event.getGraph(), time, size, event.getComponent(), event.getKind())
            + digit(event.getType()),
        SingleObject.encode(event));
    sizes.add(
        event.getGraph(),
        name(event.getKind(), event.getComponent()),
        time,
        ByteBuffer.allocate(Long.BYTES).putLong(event.getSize()).array());
  }

  /** Returns a component's size now, or null if it is too small for events to cover it. */
  @Nullable Long size(String graph, ComponentKind kind, @Nullable Long component) {
    byte[] known = component == null ? null : sizes.latest(graph, name(kind, component));
    long size = known == null ? 0 : ByteBuffer.wrap(known).getLong();
    return size == 0 ? null : size;
  }

  /** Returns the event that made one of a snapshot's components, or null if it did not change. */
  @Nullable ComponentEvent about(
      SnapshotSummary snapshot, ComponentKind kind, ComponentSize component) {
    String start =
        keyStart(
            snapshot.getGraph(),
            snapshot.getSnapshotTime().toEpochMilli(),
            component.getSize(),
            component.getComponent(),
            kind);
    String key = events.ceilingKey(start);
    byte[] value = key != null && key.startsWith(start) ? events.get(key) : null;
    return value == null ? null : (ComponentEvent) SingleObject.decode(value);
  }

  /** Returns where a listing starts that ends with the snapshot at a time. */
  static String cursorAt(long time) {
    return Store.digits(time) + Store.AFTER_DIGITS;
  }

  /** Lists events backwards from a cursor, with the cursor to go on from if there may be more. */
  ObjectNode list(String graph, String from, Filter filter, int most) {
    String prefix = Store.prefix(graph);
    ObjectNode page = Json.object().putNull("next");
    ArrayNode found = page.putArray("events");
    Cursor<String, byte[]> cursor = events.cursor(prefix + from, prefix, true);
    for (int scanned = 0; cursor.hasNext(); scanned++) {
      String key = cursor.next();
      boolean passes = filter.passes(key, prefix.length());
      if (scanned == MOST_KEYS_SCANNED || (passes && found.size() == most)) {
        return page.put("next", key.substring(prefix.length()));
      } else if (passes) {
        found.add(Json.of(SingleObject.decode(cursor.getValue())));
      }
    }
    return page;
  }

  private static String keyStart(
      String graph, long time, long size, long component, ComponentKind kind) {
    return Store.prefix(graph)
        + Store.digits(time)
        + Store.digits(size)
        + Store.digits(component)
        + digit(kind);
  }

  private static String name(ComponentKind kind, long component) {
    return kind.name() + component;
  }

  private static char digit(Enum<?> symbol) {
    return (char) ('0' + symbol.ordinal());
  }
}
