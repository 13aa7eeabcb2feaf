package io.sccflow.cli.dashboard;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.h2.mvstore.Cursor;
import org.h2.mvstore.MVMap;
import org.jspecify.annotations.Nullable;

/**
 * The values that named things of a graph have had over time, added in any order.
 *
 * <p>Names arrive scattered, and once the tree outgrows the cache, each insertion would read and
 * rewrite a page. So additions wait in memory and go in sorted; readers see them after a flush.
 */
final class History {
  private static final long BUFFER_BYTES = 32 << 20;
  private static final int ENTRY_OVERHEAD = 90;

  private final MVMap<String, byte[]> map;
  private final List<Map.Entry<String, byte[]>> waiting = new ArrayList<>();
  private long waitingBytes;

  History(MVMap<String, byte[]> map) {
    this.map = map;
  }

  void add(String graph, String name, long time, byte[] value) {
    String key = keyStart(graph, name) + Store.digits(time);
    waiting.add(Map.entry(key, value));
    waitingBytes += ENTRY_OVERHEAD + key.length() + value.length;
    if (waitingBytes > BUFFER_BYTES) {
      flush();
    }
  }

  /** Returns whether anything was waiting. */
  boolean flush() {
    waiting.sort(Map.Entry.comparingByKey());
    waiting.forEach(entry -> map.put(entry.getKey(), entry.getValue()));
    boolean any = waitingBytes > 0;
    waiting.clear();
    waitingBytes = 0;
    return any;
  }

  /** Walks a name's values, newest first. */
  Iterator<byte[]> backwards(String graph, String name) {
    String start = keyStart(graph, name);
    Cursor<String, byte[]> cursor = map.cursor(start + Store.AFTER_DIGITS, start, true);
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return cursor.hasNext();
      }

      @Override
      public byte[] next() {
        cursor.next();
        return cursor.getValue();
      }
    };
  }

  byte @Nullable [] latest(String graph, String name) {
    Iterator<byte[]> values = backwards(graph, name);
    return values.hasNext() ? values.next() : null;
  }

  /** Lazily lists a graph's names. */
  Stream<String> names(String graph) {
    String prefix = Store.prefix(graph);
    return Stream.iterate(
            map.ceilingKey(prefix),
            key -> key != null && key.startsWith(prefix),
            key ->
                map.higherKey(key.substring(0, key.length() - Store.DIGITS) + Store.AFTER_DIGITS))
        .map(
            key ->
                key.substring(key.indexOf(':', prefix.length()) + 1, key.length() - Store.DIGITS));
  }

  /** With the length in front, no name's keys start with another's. */
  private static String keyStart(String graph, String name) {
    return Store.prefix(graph) + name.length() + ':' + name;
  }
}
