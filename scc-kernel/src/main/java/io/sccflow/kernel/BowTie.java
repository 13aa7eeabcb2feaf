package io.sccflow.kernel;

import io.sccflow.kernel.graph.Graph;
import io.sccflow.kernel.graph.Labels;
import io.sccflow.kernel.parallel.Atomics;
import io.sccflow.kernel.parallel.Bits;
import io.sccflow.kernel.parallel.HashBag;
import io.sccflow.kernel.parallel.Team;
import io.sccflow.kernel.reach.SingleReach;
import java.util.List;

/**
 * Where each vertex lies relative to one SCC, the core (Broder et al., WWW 2000). Immutable; it
 * does not hold the graph.
 */
public final class BowTie {
  /** A vertex's place. Each excludes those before it. */
  public enum Region {
    /** In the core. */
    CORE,
    /** Reaches the core. */
    IN,
    /** Is reached from the core. */
    OUT,
    /** Is reached from {@link #IN} and reaches {@link #OUT}. */
    TUBE,
    /** The rest of the core's weak component. */
    TENDRIL,
    /** Everything else. */
    DISCONNECTED
  }

  private static final List<Region> REGIONS = List.of(Region.values());

  private final byte[] regions;
  private final int[] sizes;
  private final Stats stats;

  private BowTie(byte[] regions, int[] sizes, Stats stats) {
    this.regions = regions;
    this.sizes = sizes;
    this.stats = stats;
  }

  static BowTie empty() {
    return new BowTie(new byte[0], new int[REGIONS.size()], new Stats(List.of()));
  }

  /**
   * Four searches: from the core both ways, then on from all that reaches it or that it reaches.
   */
  static BowTie compute(Team team, Graph graph, Labels weak, int core) {
    team.meter().phase("reach");
    HashBag bag = new HashBag(team, graph.n());
    Graph transpose = graph.transpose();
    Bits below = SingleReach.from(team, bag, graph, core).finish();
    Bits above = SingleReach.from(team, bag, transpose, core).finish();
    Bits fromIn = new SingleReach(team, bag, graph, union(graph, above, below)).finish();
    Bits toOut = new SingleReach(team, bag, transpose, union(graph, above, below)).finish();

    team.meter().phase("regions");
    byte[] regions = new byte[graph.n()];
    int[] sizes = new int[REGIONS.size()];
    int[] component = weak.lowest();
    team.forRange(
        graph.n(),
        2,
        (worker, from, to) -> {
          int[] counted = new int[sizes.length];
          for (int v = from; v < to; v++) {
            Region region;
            if (above.get(v)) {
              region = below.get(v) ? Region.CORE : Region.IN;
            } else if (below.get(v)) {
              region = Region.OUT;
            } else if (fromIn.get(v) && toOut.get(v)) {
              region = Region.TUBE;
            } else {
              region = component[v] == component[core] ? Region.TENDRIL : Region.DISCONNECTED;
            }
            regions[v] = (byte) region.ordinal();
            counted[region.ordinal()]++;
          }
          for (int i = 0; i < sizes.length; i++) {
            Atomics.getAndAdd(sizes, i, counted[i]);
          }
        });
    return new BowTie(regions, sizes, Stats.of(team.meter()));
  }

  private static Bits union(Graph graph, Bits first, Bits second) {
    Bits both = new Bits(graph.n());
    for (int i = 0; i < both.words().length; i++) {
      both.words()[i] = first.words()[i] | second.words()[i];
    }
    return both;
  }

  public Region region(int v) {
    return REGIONS.get(regions[v]);
  }

  /** The number of vertices in a region. */
  public int size(Region region) {
    return sizes[region.ordinal()];
  }

  public Stats stats() {
    return stats;
  }
}
