package io.sccflow.kernel.cc;

import io.sccflow.kernel.graph.Graph;
import io.sccflow.kernel.graph.Labels;
import io.sccflow.kernel.parallel.Atomics;
import io.sccflow.kernel.parallel.Batches;
import io.sccflow.kernel.parallel.Bits;
import io.sccflow.kernel.parallel.HashBag;
import io.sccflow.kernel.parallel.IntList;
import io.sccflow.kernel.parallel.Team;
import io.sccflow.kernel.reach.VgcSearch;

/**
 * Weak components by LDD-UF-JTB (Wang, Dong, Gu and Sun, section 5.1): a low-diameter decomposition
 * grows clusters from batches of random centres, with VGC and the bag, and concurrent union-find
 * then joins the clusters that an edge connects.
 */
public final class LddCc extends VgcSearch {
  private static final double BATCH_GROWTH = 1.2;

  private final Graph graph;
  private final int n;
  private final Bits clustered;

  /** Each vertex's centre, and then its parent in the union-find forest. */
  private final int[] parent;

  private LddCc(Team team, Graph graph) {
    super(team, new HashBag(team, graph.n()), graph.out(), graph.in());
    this.graph = graph;
    this.n = graph.n();
    this.clustered = new Bits(n);
    this.parent = new int[n];
  }

  public static Labels compute(Team team, Graph graph) {
    team.meter().phase("allocate");
    LddCc run = new LddCc(team, graph);
    run.decompose();
    run.rootClustersAtLowestVertex();
    run.joinClusters();
    team.meter().phase("label");
    long count = team.sum(run.n, 1, (worker, from, to) -> UnionFind.flatten(run.parent, from, to));
    return new Labels(run.parent, (int) count);
  }

  private void decompose() {
    team.meter().phase("batches");
    Batches batches = Batches.random(team, n, n, BATCH_GROWTH, v -> true);
    team.meter().phase("decompose");
    IntList centres = new IntList();
    IntList frontier = new IntList();
    for (int batch = 0; batch < batches.count(); batch++) {
      batches.select(team, batch, v -> !clustered.get(v), centres);
      int start = frontier.size();
      frontier.resize(start + centres.size());
      team.forRange(
          centres.size(),
          4,
          (worker, from, to) -> {
            for (int i = from; i < to; i++) {
              int centre = centres.get(i);
              clustered.claim(centre);
              parent[centre] = centre;
              frontier.array()[start + i] = centre;
            }
          });
      if (frontier.size() > 0) {
        expand(frontier);
        bag.extractAll(frontier);
      }
    }
  }

  @Override
  protected int visit(Local local, int tail, int v, int[] targets, int from, int to) {
    int centre = parent[v];
    int end = tail;
    for (int e = from; e < to; e++) {
      int u = targets[e];
      if (!clustered.get(u) && clustered.claim(u)) {
        parent[u] = centre;
        local.queue[end++] = u;
      }
    }
    return end;
  }

  private void rootClustersAtLowestVertex() {
    team.meter().phase("label");
    int[] lowest = team.scratch(n);
    team.forRange(
        n, 1, (worker, from, to) -> System.arraycopy(parent, from, lowest, from, to - from));
    team.forRange(
        n,
        1,
        (worker, from, to) -> {
          for (int v = from; v < to; v++) {
            Atomics.lower(lowest, parent[v], v);
          }
        });
    team.forRange(
        n,
        1,
        (worker, from, to) -> {
          for (int v = from; v < to; v++) {
            parent[v] = lowest[parent[v]];
          }
        });
  }

  private void joinClusters() {
    team.meter().phase("union-find");
    int[] offsets = graph.out().offsets();
    int[] targets = graph.out().targets();
    team.forRange(
        n,
        graph.vertexCost(),
        (worker, from, to) -> {
          for (int v = from; v < to; v++) {
            for (int e = offsets[v]; e < offsets[v + 1]; e++) {
              if (parent[targets[e]] != parent[v]) {
                UnionFind.union(parent, v, targets[e]);
              }
            }
          }
        });
    team.meter().edges(graph.edges());
  }
}
