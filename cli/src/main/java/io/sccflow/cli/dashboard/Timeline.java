package io.sccflow.cli.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sccflow.avro.ComponentSummary;
import io.sccflow.avro.SnapshotSummary;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The charts' series over a range of snapshots. A long range is cut into runs, and of each run only
 * the snapshots where some series is lowest or highest are kept, so no spike is lost and every
 * point is a real snapshot.
 */
final class Timeline {
  private static final int RUNS = 200;
  private static final int UNTHINNED = 2000;

  /** Stands for an analysis that is off. */
  private static final double NONE = -1;

  private static final List<String> SERIES =
      List.of("time", "vertices", "edges", "sccCount", "ccCount", "sccShare", "ccShare", "millis");

  private final long runLength;
  private final List<ByteBuffer> run = new ArrayList<>();
  private final List<ByteBuffer> kept = new ArrayList<>();

  /** Starts a timeline that will be given about this many points. */
  Timeline(long points) {
    runLength = points <= UNTHINNED ? 1 : (points + RUNS - 1) / RUNS;
  }

  /** Returns a snapshot's value in each series, as doubles, which hold times and counts exactly. */
  static byte[] point(SnapshotSummary summary) {
    double vertices = Math.max(1, summary.getVertices());
    return ByteBuffer.allocate(SERIES.size() * Double.BYTES)
        .putDouble((double) summary.getSnapshotTime().toEpochMilli())
        .putDouble((double) summary.getVertices())
        .putDouble((double) summary.getEdges())
        .putDouble(measure(summary.getScc(), ComponentSummary::getCount, 1))
        .putDouble(measure(summary.getCc(), ComponentSummary::getCount, 1))
        .putDouble(measure(summary.getScc(), ComponentSummary::getLargest, vertices))
        .putDouble(measure(summary.getCc(), ComponentSummary::getLargest, vertices))
        .putDouble(summary.getTimings().getOrDefault("total", NONE))
        .array();
  }

  /** Takes the next point in time. */
  void add(byte[] point) {
    run.add(ByteBuffer.wrap(point));
    if (run.size() == runLength) {
      closeRun();
    }
  }

  /** Returns an array for each series. */
  ObjectNode finish() {
    closeRun();
    ObjectNode all = Json.object();
    for (int series = 0; series < SERIES.size(); series++) {
      ArrayNode values = all.putArray(SERIES.get(series));
      for (ByteBuffer point : kept) {
        double value = value(point, series);
        if (series > 0 && value == NONE) {
          values.addNull();
        } else if (value == Math.rint(value)) {
          values.add((long) value);
        } else {
          values.add((float) value);
        }
      }
    }
    return all;
  }

  /** Time is a series too, which keeps each run's first and last snapshot. */
  private void closeRun() {
    BitSet extremes = new BitSet();
    for (int series = 0; series < SERIES.size() && !run.isEmpty(); series++) {
      int lowest = 0;
      int highest = 0;
      for (int i = 1; i < run.size(); i++) {
        double value = value(run.get(i), series);
        lowest = value < value(run.get(lowest), series) ? i : lowest;
        highest = value > value(run.get(highest), series) ? i : highest;
      }
      extremes.set(lowest);
      extremes.set(highest);
    }
    extremes.stream().forEach(i -> kept.add(run.get(i)));
    run.clear();
  }

  private static double value(ByteBuffer point, int series) {
    return point.getDouble(series * Double.BYTES);
  }

  private static double measure(
      @Nullable ComponentSummary components, ToLongFunction<ComponentSummary> count, double whole) {
    return components == null ? NONE : count.applyAsLong(components) / whole;
  }
}
