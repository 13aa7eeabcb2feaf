package io.sccflow.kernel.cc;

import io.sccflow.kernel.graph.Adjacency;
import io.sccflow.kernel.graph.Graph;
import io.sccflow.kernel.graph.Labels;
import io.sccflow.kernel.parallel.Atomics;
import io.sccflow.kernel.parallel.Hashing;
import io.sccflow.kernel.parallel.Team;

/**
 * Concurrent union-find with path splitting (Jayanti, Tarjan and Boix-Adserà, PODC 2019). A root is
 * linked under a lower root, so a parent never exceeds its child and a set's root is its lowest
 * vertex.
 *
 * <p>Only a root's entry needs a CAS. Any other entry is only ever replaced by an ancestor, so a
 * stale read or a lost write lengthens a path and nothing more.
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
    team.meter().phase("label");
    return new Labels(parent, flatten());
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
    return out.offsets()[to] - out.offsets()[from];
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

  private void joinRow(int v, int[] offsets, int[] neighbours) {
    int mine = parent[v];
    for (int e = offsets[v], end = offsets[v + 1]; e < end; e++) {
      int theirs = parent[neighbours[e]];
      if (theirs != mine) {
        mine = union(mine, theirs);
      }
    }
  }

  /** Returns a vertex of the joined set that was its root a moment ago. */
  int union(int first, int second) {
    int a = find(first);
    int b = find(second);
    while (a != b) {
      int high = Math.max(a, b);
      int low = Math.min(a, b);
      if (Atomics.cas(parent, high, high, low)) {
        return low;
      }
      a = find(high);
      b = find(low);
    }
    return a;
  }

  private int find(int vertex) {
    int v = vertex;
    int up = parent[v];
    while (true) {
      int above = parent[up];
      if (above == up) {
        return up;
      }
      parent[v] = above;
      v = up;
      up = above;
    }
  }

  /**
   * Points every vertex at its root, and counts the roots. A thread writes only its own range:
   * splitting could undo another thread's finished entry.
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
