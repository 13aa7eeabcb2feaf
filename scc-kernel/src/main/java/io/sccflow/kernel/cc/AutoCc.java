package io.sccflow.kernel.cc;

import io.sccflow.kernel.graph.Adjacency;
import io.sccflow.kernel.graph.Graph;
import io.sccflow.kernel.graph.Labels;
import io.sccflow.kernel.parallel.Bits;
import io.sccflow.kernel.parallel.Team;

/**
 * Weak components by union-find alone, in one of two ways.
 *
 * <p>Usually each thread takes a range of vertices and joins the rows that stay inside it, with no
 * atomics; the rows that leave their range follow, concurrently.
 *
 * <p>Where edges are many and jump about in memory, it pays to avoid them. Each vertex hangs under
 * its lowest neighbour and joins one more, in the hope of a giant tree whose edges need no visit
 * (Sutton, Ben-Nun and Barak, IPDPS 2018).
 */
public final class AutoCc {
  /** Sampling takes three passes over the vertices, so it needs this many edges each to pay. */
  private static final int SAMPLING_DEGREE = 8;

  private static final int RANGES_PER_THREAD = 4;
  private static final int CANCEL_STRIDE = 1 << 12;

  private final Team team;
  private final Graph graph;
  private final int n;
  private final int[] parent;
  private final Forest forest;

  private AutoCc(Team team, Graph graph) {
    this.team = team;
    this.graph = graph;
    this.n = graph.n();
    this.parent = new int[n];
    this.forest = new Forest(team, graph, parent);
  }

  public static Labels compute(Team team, Graph graph) {
    team.meter().phase("allocate");
    AutoCc run = new AutoCc(team, graph);
    boolean large = graph.n() > team.tuning().grain();
    boolean sampling = large && graph.vertexCost() > SAMPLING_DEGREE && !graph.isLocal();
    return sampling ? run.bySampling() : run.byRanges();
  }

  private Labels byRanges() {
    team.meter().phase("ranges");
    team.meter().edges(graph.edges());
    long worthwhile = graph.size() / (8L * team.tuning().grain());
    int wanted = team.threads() == 1 ? 1 : team.threads() * RANGES_PER_THREAD;
    Bits leaving = new Bits(n);
    long[] words = leaving.words();
    int span = Long.SIZE * (1 + words.length / (int) Math.max(1, Math.min(wanted, worthwhile)));
    team.forEach(
        Team.blocks(n, span),
        (worker, range) -> joinWithin(range * span, Math.min(n, (range + 1) * span), words));
    team.meter().phase("union-find");
    Adjacency out = graph.out();
    team.forRange(
        words.length,
        Long.SIZE,
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            for (long word = words[i]; word != 0; word &= word - 1) {
              int v = (i << 6) + Long.numberOfTrailingZeros(word);
              forest.joinRow(v, out.offsets(), out.targets());
            }
          }
        });
    return forest.labels();
  }

  private void joinWithin(int first, int last, long[] leaving) {
    for (int v = first; v < last; v++) {
      parent[v] = v;
    }
    for (int from = first; from < last; from += CANCEL_STRIDE) {
      team.checkCancelled();
      joinRows(from, Math.min(last, from + CANCEL_STRIDE), first, last, leaving);
    }
  }

  /** A sorted row stays inside the range if its ends do. */
  private void joinRows(int from, int to, int first, int last, long[] leaving) {
    int[] offsets = graph.out().offsets();
    int[] targets = graph.out().targets();
    int[] parents = parent;
    for (int v = from; v < to; v++) {
      int start = offsets[v];
      int end = offsets[v + 1];
      if (start == end) {
        continue;
      }
      if (targets[start] < first || targets[end - 1] >= last) {
        leaving[v >>> 6] |= 1L << v;
      } else {
        int mine = parents[v];
        for (int e = start; e < end; e++) {
          if (parents[targets[e]] != mine) {
            Forest.unionAlone(parents, v, targets[e]);
            mine = parents[v];
          }
        }
      }
    }
  }

  private Labels bySampling() {
    team.meter().phase("sample");
    team.forRange(n, 2, (worker, from, to) -> hook(graph, parent, from, to));
    team.forRange(n, 4, (worker, from, to) -> sample(graph.out(), forest, from, to));
    forest.flatten();
    return forest.joinAlongEdges();
  }

  /** Rows are sorted, so the lowest neighbour comes first. Within the range, trees stay flat. */
  private static void hook(Graph graph, int[] parent, int from, int to) {
    int[] outOffsets = graph.out().offsets();
    int[] targets = graph.out().targets();
    int[] inOffsets = graph.in().offsets();
    int[] sources = graph.in().targets();
    for (int v = from; v < to; v++) {
      int lowest = Math.min(first(outOffsets, targets, v), first(inOffsets, sources, v));
      parent[v] = lowest;
      if (lowest >= from) {
        parent[v] = parent[lowest];
      }
    }
  }

  /** The lower of v and its first neighbour, without a branch that would be hard to predict. */
  private static int first(int[] offsets, int[] neighbours, int v) {
    int at = offsets[v];
    int any = (at - offsets[v + 1]) >> 31;
    int below = at < neighbours.length ? neighbours[at] - v : 0;
    return v + (below & (below >> 31) & any);
  }

  private static void sample(Adjacency out, Forest forest, int from, int to) {
    int[] offsets = out.offsets();
    for (int v = from; v < to; v++) {
      if (offsets[v + 1] > offsets[v]) {
        forest.union(v, out.targets()[offsets[v + 1] - 1]);
      }
    }
  }
}
