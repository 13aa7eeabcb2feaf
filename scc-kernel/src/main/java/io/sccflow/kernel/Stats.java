package io.sccflow.kernel;

import io.sccflow.kernel.parallel.Meter;
import java.util.ArrayList;
import java.util.List;

/**
 * What an analysis did. It is for people: phase names follow the methods in use, and counts vary a
 * little with the scheduling of threads.
 *
 * @param phases in the order they first ran; a phase that recurs is added up
 */
public record Stats(List<Phase> phases) {
  /**
   * One phase.
   *
   * @param nanos elapsed time
   * @param parallelNanos the part of it spent in loops that were offered to all threads
   * @param rounds steps of a search, each ending in a barrier
   * @param edgesVisited edges looked at, successfully or not
   * @param tableGrowths times that a pair table filled up during a search
   */
  public record Phase(
      String name,
      long nanos,
      long parallelNanos,
      long rounds,
      long edgesVisited,
      long tableGrowths) {}

  public Stats {
    phases = List.copyOf(phases);
  }

  static Stats of(Meter meter) {
    List<Phase> phases = new ArrayList<>();
    for (Meter.Tally t : meter.tallies()) {
      phases.add(new Phase(t.name, t.nanos, t.parallelNanos, t.rounds, t.edges, t.tableGrowths));
    }
    return new Stats(phases);
  }

  public long nanos() {
    return phases.stream().mapToLong(Phase::nanos).sum();
  }

  public long rounds() {
    return phases.stream().mapToLong(Phase::rounds).sum();
  }

  public long edgesVisited() {
    return phases.stream().mapToLong(Phase::edgesVisited).sum();
  }

  public long tableGrowths() {
    return phases.stream().mapToLong(Phase::tableGrowths).sum();
  }
}
