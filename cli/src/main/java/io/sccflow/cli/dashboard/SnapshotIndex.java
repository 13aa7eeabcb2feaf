package io.sccflow.cli.dashboard;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.avro.wire.SingleObject;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.h2.mvstore.Cursor;
import org.h2.mvstore.MVMap;

/** The summaries, by graph and time. */
final class SnapshotIndex {
  private final MVMap<String, byte[]> summaries;

  /** Under the same keys, the few numbers that the charts need, so that a scan decodes nothing. */
  private final MVMap<String, byte[]> points;

  private final MVMap<String, byte[]> graphs;

  /** What holds for a graph as a whole. */
  private record Totals(long lateUpdates, long latestTime, long latestWrittenAt) {
    static final Totals NONE = new Totals(0, Long.MIN_VALUE, 0);

    byte[] toBytes() {
      return ByteBuffer.allocate(3 * Long.BYTES)
          .putLong(lateUpdates)
          .putLong(latestTime)
          .putLong(latestWrittenAt)
          .array();
    }
  }

  SnapshotIndex(Store store) {
    summaries = store.map("summaries");
    points = store.map("points");
    graphs = store.map("graphs");
  }

  void add(SnapshotSummary summary, long writtenAt) {
    long time = summary.getSnapshotTime().toEpochMilli();
    String key = key(summary.getGraph(), time);
    boolean fresh = summaries.put(key, SingleObject.encode(summary)) == null;
    points.put(key, Timeline.point(summary));
    Totals old = totals(summary.getGraph());
    long late = old.lateUpdates() + (fresh ? summary.getLateUpdates() : 0);
    Totals now =
        time >= old.latestTime()
            ? new Totals(late, time, writtenAt)
            : new Totals(late, old.latestTime(), old.latestWrittenAt());
    graphs.put(summary.getGraph(), now.toBytes());
  }

  long graphCount() {
    return graphs.sizeAsLong();
  }

  List<String> graphs(int most) {
    List<String> names = new ArrayList<>();
    for (Iterator<String> all = graphs.keyIterator(null); all.hasNext() && names.size() < most; ) {
      names.add(all.next());
    }
    return names;
  }

  /** Returns the series between two times, both included, and the totals of the whole graph. */
  ObjectNode series(String graph, long from, long to) {
    Timeline timeline = new Timeline(count(graph, from, to));
    for (Cursor<String, byte[]> cursor = points.cursor(key(graph, from), key(graph, to), false);
        cursor.hasNext(); ) {
      cursor.next();
      timeline.add(cursor.getValue());
    }
    Totals totals = totals(graph);
    return timeline
        .finish()
        .put("snapshots", count(graph, Long.MIN_VALUE, Long.MAX_VALUE))
        .put("lateUpdates", totals.lateUpdates())
        .put("latestTime", totals.latestTime())
        .put("latestWrittenAt", totals.latestWrittenAt());
  }

  /**
   * Returns up to so many snapshots in a row, with the last one at or before a time in the middle.
   */
  List<SnapshotSummary> around(String graph, long time, int count) {
    List<byte[]> earlier = values(key(graph, time), key(graph, Long.MIN_VALUE), true, count);
    List<byte[]> later =
        values(
            key(graph, time) + Store.AFTER_DIGITS,
            key(graph, Long.MAX_VALUE),
            false,
            Math.max(count / 2, count - earlier.size()));
    List<byte[]> all = new ArrayList<>(later);
    earlier.stream().limit(count - later.size()).forEach(value -> all.add(0, value));
    return all.stream().map(value -> (SnapshotSummary) SingleObject.decode(value)).toList();
  }

  private List<byte[]> values(String from, String to, boolean backwards, int most) {
    List<byte[]> values = new ArrayList<>();
    for (Cursor<String, byte[]> cursor = summaries.cursor(from, to, backwards);
        values.size() < most && cursor.hasNext(); ) {
      cursor.next();
      values.add(cursor.getValue());
    }
    return values;
  }

  private long count(String graph, long from, long to) {
    return Math.max(0, rank(key(graph, to) + Store.AFTER_DIGITS) - rank(key(graph, from)));
  }

  private long rank(String key) {
    long index = points.getKeyIndex(key);
    return index < 0 ? -index - 1 : index;
  }

  private Totals totals(String graph) {
    byte[] stored = graphs.get(graph);
    if (stored == null) {
      return Totals.NONE;
    }
    ByteBuffer fields = ByteBuffer.wrap(stored);
    return new Totals(fields.getLong(), fields.getLong(), fields.getLong());
  }

  private static String key(String graph, long time) {
    return Store.prefix(graph) + Store.digits(time);
  }
}
