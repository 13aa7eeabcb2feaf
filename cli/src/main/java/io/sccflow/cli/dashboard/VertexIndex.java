package io.sccflow.cli.dashboard;

import io.sccflow.avro.LeList;
import io.sccflow.avro.VertexLabel;
import io.sccflow.avro.wire.SingleObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.h2.mvstore.Cursor;
import org.h2.mvstore.MVMap;
import org.jspecify.annotations.Nullable;

/** Every label of every vertex, and its latest LE-list. Records may arrive in any order. */
final class VertexIndex {
  /** Under {@code --emit all}, a vertex has a label for every snapshot. */
  private static final int MOST_LABELS_SCANNED = 200_000;

  private final MVMap<String, byte[]> labels;
  private final MVMap<String, byte[]> lists;

  VertexIndex(Store store) {
    labels = store.map("labels");
    lists = store.map("lists");
  }

  void add(VertexLabel label) {
    String key =
        key(label.getGraph(), label.getVertex())
            + Store.digits(label.getSnapshotTime().toEpochMilli());
    labels.put(key, SingleObject.encode(label));
  }

  void add(LeList list) {
    LeList known = leList(list.getGraph(), list.getVertex());
    if (known == null || !known.getSnapshotTime().isAfter(list.getSnapshotTime())) {
      lists.put(key(list.getGraph(), list.getVertex()), SingleObject.encode(list));
    }
  }

  @Nullable LeList leList(String graph, String vertex) {
    byte[] value = lists.get(key(graph, vertex));
    return value == null ? null : (LeList) SingleObject.decode(value);
  }

  /** Returns the labels that differ from the one before them, newest first. */
  List<VertexLabel> changes(String graph, String vertex, int most) {
    String key = key(graph, vertex);
    List<VertexLabel> changes = new ArrayList<>();
    Cursor<String, byte[]> cursor = labels.cursor(key + Store.AFTER_DIGITS, key, true);
    for (int scanned = 0; scanned < MOST_LABELS_SCANNED && cursor.hasNext(); scanned++) {
      cursor.next();
      VertexLabel label = (VertexLabel) SingleObject.decode(cursor.getValue());
      int last = changes.size() - 1;
      if (last >= 0 && sayTheSame(label, changes.get(last))) {
        changes.set(last, label);
      } else if (changes.size() == most) {
        break;
      } else {
        changes.add(label);
      }
    }
    return changes;
  }

  /** Lazily lists a graph's vertices, past and present. */
  Stream<String> vertices(String graph) {
    String prefix = Store.prefix(graph);
    String firstLabel = labels.ceilingKey(prefix);
    MVMap<String, byte[]> map =
        firstLabel != null && firstLabel.startsWith(prefix) ? labels : lists;
    return Stream.iterate(
            map.ceilingKey(prefix),
            key -> key != null && key.startsWith(prefix),
            key -> map.higherKey(key(graph, vertexOf(key, prefix)) + Store.AFTER_DIGITS))
        .map(key -> vertexOf(key, prefix));
  }

  private static boolean sayTheSame(VertexLabel a, VertexLabel b) {
    return Objects.equals(a.getScc(), b.getScc())
        && Objects.equals(a.getCc(), b.getCc())
        && a.getRegion() == b.getRegion();
  }

  /** With the length in front, no vertex's key is the start of another's. */
  private static String key(String graph, String vertex) {
    return Store.prefix(graph) + vertex.length() + ':' + vertex;
  }

  private static String vertexOf(String key, String prefix) {
    int colon = key.indexOf(':', prefix.length());
    return key.substring(colon + 1, colon + 1 + Integer.parseInt(key, prefix.length(), colon, 10));
  }
}
