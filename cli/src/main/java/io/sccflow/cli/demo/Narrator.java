package io.sccflow.cli.demo;

import io.sccflow.avro.BowTieSummary;
import io.sccflow.avro.ComponentEvent;
import io.sccflow.avro.DeadLetter;
import io.sccflow.avro.LeList;
import io.sccflow.avro.Overlap;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.avro.VertexLabel;
import io.sccflow.flink.job.Diagnosis;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Puts the records that a consumer received into words, next to what happened on each day. */
final class Narrator {
  private final PrintWriter out;
  private final List<SpecificRecord> received;

  Narrator(PrintWriter out, List<SpecificRecord> received) {
    this.out = out;
    this.received = received;
  }

  void tell(List<Town.Day> days, String vertex) {
    out.println("Who writes to whom in a town, as a Kafka consumer of the results sees it.");
    out.println(
        "In an SCC everyone reaches everyone; a CC holds together if direction is ignored.");
    for (int i = 0; i < days.size(); i++) {
      Town.Day day = days.get(i);
      out.println();
      out.println("Day " + (i + 1) + ". " + day.happening());
      List<SnapshotSummary> summaries =
          at(day.end(), SnapshotSummary.class, SnapshotSummary::getSnapshotTime);
      if (summaries.isEmpty()) {
        out.println("  No records: the graph is what it was.");
      }
      at(day.end(), ComponentEvent.class, ComponentEvent::getSnapshotTime).forEach(this::event);
      summaries.forEach(this::summary);
    }
    out.println();
    out.println("A vertex gets a record only when it changes. Those of " + vertex + ":");
    for (int i = 0; i < days.size(); i++) {
      for (VertexLabel label :
          at(days.get(i).end(), VertexLabel.class, VertexLabel::getSnapshotTime)) {
        if (label.getVertex().equals(vertex)) {
          line("label", "day %d: %s", i + 1, describe(label));
        }
      }
    }
    all(LeList.class)
        .filter(list -> list.getVertex().equals(vertex) && !list.getEntries().isEmpty())
        .findFirst()
        .ifPresent(list -> line("LE-list", "day 1: %s", describe(list)));
    out.println();
    out.println("One record was no update. The job went on, and kept it:");
    all(DeadLetter.class)
        .forEach(
            letter ->
                line(
                    "dead letter",
                    "offset %s of partition %s: %s",
                    letter.getOrigin().getOffset(),
                    letter.getOrigin().getPartition(),
                    letter.getReason()));
  }

  private void event(ComponentEvent event) {
    String parents =
        event.getRelated().stream().map(Narrator::describe).collect(Collectors.joining(" and "));
    String size = event.getSize() + " members";
    String story =
        switch (event.getType()) {
          case BORN -> size + ", such as " + event.getSample().get(0);
          case MERGED -> size + ": " + parents;
          case SPLIT -> size + ", out of #" + event.getRelated().get(0).getComponent();
          case CHANGED -> size + ", was " + event.getPreviousSize();
          case ENDED ->
              event.getRelated().isEmpty()
                  ? "its " + event.getPreviousSize() + " members are gone"
                  : "its members went to #" + event.getRelated().get(0).getComponent();
        };
    line(event.getType().name(), "%-3s #%d  %s", event.getKind(), event.getComponent(), story);
  }

  private void summary(SnapshotSummary summary) {
    line(
        "summary",
        "%,d vertices, %,d edges (+%,d, -%,d); SCCs: %d; CCs: %d; labels written: %,d",
        summary.getVertices(),
        summary.getEdges(),
        summary.getEdgesAdded(),
        summary.getEdgesRemoved(),
        summary.getScc().getCount(),
        summary.getCc().getCount(),
        summary.getLabelsChanged());
    BowTieSummary bowTie = summary.getBowTie();
    line(
        "bow-tie",
        "%d in -> %d in the core -> %d out; %d elsewhere",
        bowTie.getIn(),
        bowTie.getCore(),
        bowTie.getOut(),
        bowTie.getTubes() + bowTie.getTendrils() + bowTie.getDisconnected());
  }

  private static String describe(Overlap overlap) {
    return overlap.getShared() + " from #" + overlap.getComponent();
  }

  private static String describe(VertexLabel label) {
    return label.getScc() == null
        ? "gone (a tombstone)"
        : "SCC #" + label.getScc() + ", CC #" + label.getCc() + ", " + label.getRegion();
  }

  private static String describe(LeList list) {
    return list.getEntries().stream()
        .map(entry -> entry.getVertex() + " at distance " + entry.getDistance())
        .collect(Collectors.joining(", "));
  }

  private void line(String kind, String format, Object... values) {
    String text = Diagnosis.printable(String.format(Locale.ROOT, format, values));
    out.printf("  %-8s %s%n", kind, text);
  }

  private <T> List<T> at(Instant time, Class<T> type, Function<T, Instant> timeOf) {
    return all(type).filter(record -> timeOf.apply(record).equals(time)).toList();
  }

  private <T> Stream<T> all(Class<T> type) {
    return received.stream().filter(type::isInstance).map(type::cast);
  }
}
