package io.sccflow.cli.dashboard;

import io.sccflow.avro.BowTieSummary;
import io.sccflow.avro.ComponentEvent;
import io.sccflow.avro.ComponentKind;
import io.sccflow.avro.ComponentSize;
import io.sccflow.avro.ComponentSummary;
import io.sccflow.avro.EventType;
import io.sccflow.avro.Overlap;
import io.sccflow.avro.Region;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.avro.VertexLabel;
import io.sccflow.avro.wire.PlainJson;
import io.sccflow.avro.wire.ResultStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/** Results made to order. Snapshot n is n seconds after the epoch. */
final class Results {
  private Results() {}

  /** A summary whose strong components have the ids 1, 2 and so on, and these sizes. */
  static SnapshotSummary summary(String graph, long snapshot, long edges, long... sizes) {
    List<ComponentSize> top =
        IntStream.range(0, sizes.length)
            .mapToObj(i -> new ComponentSize(i + 1L, sizes[i]))
            .toList();
    ComponentSummary scc =
        new ComponentSummary((long) sizes.length, sizes[0], top, List.of(3L, 0L, 1L));
    BowTieSummary bowTie = new BowTieSummary(40L, 20L, 10L, 5L, 9L, 16L);
    return new SnapshotSummary(
        graph,
        Instant.ofEpochSecond(snapshot),
        snapshot,
        100L,
        edges,
        1L,
        0L,
        1L,
        0L,
        scc,
        null,
        bowTie,
        null,
        Map.of("scc", 1.5, "total", 2.0));
  }

  static ComponentEvent event(
      long snapshot, EventType type, long component, long size, String member, Overlap... related) {
    return new ComponentEvent(
        "default",
        Instant.ofEpochSecond(snapshot),
        ComponentKind.SCC,
        type,
        component,
        size,
        0L,
        List.of(related),
        (long) related.length,
        List.of(member));
  }

  /** A label, or for a null component a tombstone. */
  static VertexLabel label(long snapshot, String vertex, Long scc) {
    return new VertexLabel(
        "default",
        Instant.ofEpochSecond(snapshot),
        vertex,
        scc,
        null,
        scc == null ? null : Region.CORE);
  }

  /** Commits a part file to each stream, as the job does. */
  static void write(Path directory, List<? extends SpecificRecord> records) throws IOException {
    for (ResultStream stream : ResultStream.values()) {
      Path folder = Files.createDirectories(directory.resolve(stream.id()));
      List<String> lines =
          records.stream()
              .filter(record -> ResultStream.of(record) == stream)
              .map(PlainJson::write)
              .toList();
      Files.move(
          Files.write(folder.resolve(".unfinished"), lines),
          folder.resolve("part-" + UUID.randomUUID() + "-0.jsonl"));
    }
  }
}
