package io.sccflow.cli.dashboard;

import io.sccflow.avro.LeList;
import io.sccflow.avro.VertexLabel;
import io.sccflow.avro.wire.SingleObject;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every label of every vertex, and its LE-lists. Records may arrive in any order. */
final class VertexIndex {
  /** Under {@code --emit all}, a vertex has a label for every snapshot. */
  private static final int MOST_LABELS_SCANNED = 200_000;

  private final History labels;
  private final History lists;

  VertexIndex(History labels, History lists) {
    this.labels = labels;
    this.lists = lists;
  }

  void add(VertexLabel label) {
    labels.add(
        label.getGraph(),
        label.getVertex(),
        label.getSnapshotTime().toEpochMilli(),
        SingleObject.encode(label));
  }

  void add(LeList list) {
    lists.add(
        list.getGraph(),
        list.getVertex(),
        list.getSnapshotTime().toEpochMilli(),
        SingleObject.encode(list));
  }

  @Nullable LeList leList(String graph, String vertex) {
    byte[] value = lists.latest(graph, vertex);
    return value == null ? null : (LeList) SingleObject.decode(value);
  }

  /** Returns the labels that differ from the one before them, newest first. */
  List<VertexLabel> changes(String graph, String vertex, int most) {
    List<VertexLabel> changes = new ArrayList<>();
    Iterator<byte[]> values = labels.backwards(graph, vertex);
    for (int scanned = 0; scanned < MOST_LABELS_SCANNED && values.hasNext(); scanned++) {
      VertexLabel label = (VertexLabel) SingleObject.decode(values.next());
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
    return (labels.names(graph).findAny().isPresent() ? labels : lists).names(graph);
  }

  private static boolean sayTheSame(VertexLabel a, VertexLabel b) {
    return Objects.equals(a.getScc(), b.getScc())
        && Objects.equals(a.getCc(), b.getCc())
        && a.getRegion() == b.getRegion();
  }
}
