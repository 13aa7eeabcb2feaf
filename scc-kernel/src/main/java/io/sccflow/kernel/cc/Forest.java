package io.sccflow.kernel.cc;

import io.sccflow.kernel.graph.Adjacency;
import io.sccflow.kernel.graph.Graph;
import io.sccflow.kernel.graph.Labels;
import io.sccflow.kernel.parallel.Atomics;
import io.sccflow.kernel.parallel.Hashing;
import io.sccflow.kernel.parallel.Team;

/**
 * Concurrent union-find: Rem's algorithm with splicing (Patwary, Refsnes and Manne, IPDPS 2012). A
 * parent never exceeds its child, so a set's root is its lowest vertex.
 *
 * <p>Only a root's entry needs a CAS. A thread that overwrites any other entry goes on to join the
 * parent it read with the parent it wrote. So all parents that a vertex ever had end up in one set,
 * and a stale read or a lost write does no harm.
 */
final class Forest {
  private static final int GIANT_SAMPLES = 128;
  private static final int NO_GIANT = -1;

  private final Team team;
  private final Graph graph;
  private final int[] parent;

  /** Before any call, each parent must be in its child's component and not above the child. */
  Forest(Team team, Graph graph, int[] parent) {
    this.team = team;
    this.graph = graph;
    this.parent = parent;
  }

  /** Joins the trees that an edge connects, and turns the parents into labels. */
  Labels joinAlongEdges() {
    team.meter().phase("union-find");
    int giant = graph.n() > team.tuning().grain() ? giantRoot() : NO_GIANT;
    long looked =
        team.sum(
            graph.n(),
            graph.vertexCost(),
            (worker, from, to) ->
                giant == NO_GIANT ? joinAll(from, to) : joinRest(from, to, giant));
    team.meter().edges(looked);
    return labels();
  }

  /** The parent of vertices that hold most of the edges, judging by a sample of the edges. */
  private int giantRoot() {
    if (graph.edges() == 0) {
      return NO_GIANT;
    }
    int[] sampled = new int[GIANT_SAMPLES];
    int leader = 0;
    int lead = 0;
    for (int i = 0; i < sampled.length; i++) {
      sampled[i] = parent[graph.out().targets()[Hashing.below(Hashing.mix(i), graph.edges())]];
      leader = lead == 0 ? sampled[i] : leader;
      lead += sampled[i] == leader ? 1 : -1;
    }
    int votes = 0;
    for (int root : sampled) {
      votes += root == leader ? 1 : 0;
    }
    return votes > GIANT_SAMPLES * 5 / 8 ? leader : NO_GIANT;
  }

  private long joinAll(int from, int to) {
    Adjacency out = graph.out();
    for (int v = from; v < to; v++) {
      joinRow(v, out.offsets(), out.targets());
    }
    return (long) out.offsets()[to] - out.offsets()[from];
  }

  /** An edge that leaves the giant is skipped there, so its other end must look both ways. */
  private long joinRest(int from, int to, int giant) {
    Adjacency out = graph.out();
    Adjacency in = graph.in();
    long looked = 0;
    for (int v = from; v < to; v++) {
      int degree = out.degree(v) + in.degree(v);
      if (Math.min(parent[v] ^ giant, degree) != 0) {
        joinRow(v, out.offsets(), out.targets());
        joinRow(v, in.offsets(), in.targets());
        looked += degree;
      }
    }
    return looked;
  }

  void joinRow(int v, int[] offsets, int[] neighbours) {
    for (int e = offsets[v], end = offsets[v + 1]; e < end; e++) {
      if (parent[neighbours[e]] != parent[v]) {
        union(v, neighbours[e]);
      }
    }
  }

  void union(int first, int second) {
    int[] parents = parent;
    int x = first;
    int y = second;
    int aboveX = parents[x];
    int aboveY = parents[y];
    while (aboveX != aboveY) {
      if (aboveX < aboveY) {
        int vertex = x;
        x = y;
        y = vertex;
        int above = aboveX;
        aboveX = aboveY;
        aboveY = above;
      }
      if (aboveX != x) {
        parents[x] = aboveY;
        x = aboveX;
      } else if (Atomics.cas(parents, x, x, aboveY)) {
        return;
      }
      aboveX = parents[x];
    }
  }

  /** As {@link #union}, for a thread that has both trees to itself. */
  static void unionAlone(int[] parents, int first, int second) {
    int x = first;
    int y = second;
    int aboveX = parents[x];
    int aboveY = parents[y];
    while (aboveX != aboveY) {
      if (aboveX > aboveY) {
        parents[x] = aboveY;
        x = aboveX;
        aboveX = parents[x];
      } else {
        parents[y] = aboveX;
        y = aboveY;
        aboveY = parents[y];
      }
    }
  }

  /** Turns the parents into labels. */
  Labels labels() {
    team.meter().phase("label");
    return new Labels(parent, flatten());
  }

  /**
   * Points every vertex at its root, and counts the roots. A thread writes only its own range:
   * shortening paths could undo another thread's finished entry.
   */
  int flatten() {
    return (int)
        team.sum(
            graph.n(),
            1,
            (worker, from, to) -> {
              int roots = 0;
              for (int v = from; v < to; v++) {
                int root = parent[parent[v]];
                while (parent[root] != root) {
                  root = parent[root];
                }
                parent[v] = root;
                roots += (root - v) >>> 31 ^ 1;
              }
              return roots;
            });
  }
}
