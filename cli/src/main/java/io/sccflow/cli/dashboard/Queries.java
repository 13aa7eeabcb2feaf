package io.sccflow.cli.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sccflow.avro.ComponentEvent;
import io.sccflow.avro.ComponentKind;
import io.sccflow.avro.ComponentSize;
import io.sccflow.avro.ComponentSummary;
import io.sccflow.avro.LeList;
import io.sccflow.avro.Overlap;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.avro.VertexLabel;
import io.sccflow.avro.wire.Tombstones;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The answers that span several streams, as the API gives them and a report holds them. */
record Queries(ResultIndex index, String source) {
  private static final int MOST_CHANGES = 500;

  ObjectNode status() {
    return Json.object()
        .put("source", source)
        .put("now", System.currentTimeMillis())
        .put("loading", index.loading)
        .put("version", index.version.get())
        .put("graphCount", index.snapshots.graphCount())
        .put("outage", index.outage)
        .put("damage", index.damage)
        .set("deadLetters", index.deadLetters.toJson());
  }

  /** A summary, with where the vertices of its largest components were one snapshot earlier. */
  ObjectNode frame(SnapshotSummary summary) {
    ObjectNode frame = Json.object().set("summary", Json.of(summary));
    ObjectNode parents = frame.putObject("parents");
    parents.set("scc", parents(summary, ComponentKind.SCC, summary.getScc()));
    parents.set("cc", parents(summary, ComponentKind.CC, summary.getCc()));
    return frame;
  }

  ObjectNode vertex(String graph, String vertex) {
    List<VertexLabel> changes = index.vertices.changes(graph, vertex, MOST_CHANGES);
    VertexLabel label =
        changes.isEmpty() || Tombstones.isTombstone(changes.get(0)) ? null : changes.get(0);
    LeList stored = index.vertices.leList(graph, vertex);
    LeList list = stored == null || Tombstones.isTombstone(stored) ? null : stored;
    ObjectNode answer =
        Json.object()
            .put("graph", graph)
            .put("vertex", vertex)
            .put("exists", label != null || list != null)
            .put("scc", label == null ? null : label.getScc())
            .put(
                "sccSize",
                label == null ? null : index.events.size(graph, ComponentKind.SCC, label.getScc()))
            .put("cc", label == null ? null : label.getCc())
            .put(
                "ccSize",
                label == null ? null : index.events.size(graph, ComponentKind.CC, label.getCc()))
            .put("region", label == null ? null : region(label));
    answer.set("leList", Json.of(list));
    ArrayNode history = answer.putArray("changes");
    for (VertexLabel change : changes) {
      history
          .addObject()
          .put("snapshotTime", change.getSnapshotTime().toEpochMilli())
          .put("scc", change.getScc())
          .put("cc", change.getCc())
          .put("region", region(change));
    }
    return answer;
  }

  /** Maps each changed component to pairs of a parent and the vertices that it gave. */
  private ObjectNode parents(
      SnapshotSummary summary, ComponentKind kind, @Nullable ComponentSummary components) {
    ObjectNode all = Json.object();
    for (ComponentSize component :
        components == null ? List.<ComponentSize>of() : components.getTop()) {
      ComponentEvent event = index.events.about(summary, kind, component);
      if (event != null) {
        ArrayNode pairs = all.putArray(Long.toString(component.getComponent()));
        for (Overlap parent : event.getRelated()) {
          pairs.addArray().add(parent.getComponent()).add(parent.getShared());
        }
      }
    }
    return all;
  }

  private static @Nullable String region(VertexLabel label) {
    return label.getRegion() == null ? null : label.getRegion().name();
  }
}
