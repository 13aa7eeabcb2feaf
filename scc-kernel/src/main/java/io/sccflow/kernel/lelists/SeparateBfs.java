package io.sccflow.kernel.lelists;

import io.sccflow.kernel.graph.Adjacency;
import io.sccflow.kernel.graph.Graph;
import io.sccflow.kernel.parallel.Batches;
import io.sccflow.kernel.parallel.Bits;
import io.sccflow.kernel.parallel.PerWorker;
import io.sccflow.kernel.parallel.Team;
import java.util.Arrays;

/**
 * Searches each of a batch's sources from start to end on one thread. A search reads the distances
 * of earlier batches and writes only its own queue, bits and log, so it needs no table, no atomics
 * and no rounds.
 */
final class SeparateBfs {
  private static final int CANCEL_MASK = 0xfff;

  private final Team team;
  private final Graph graph;
  private final Candidates candidates;
  private final PerWorker<Searcher> searchers;

  SeparateBfs(Team team, Graph graph, Candidates candidates) {
    this.team = team;
    this.graph = graph;
    this.candidates = candidates;
    this.searchers = new PerWorker<>(team, Searcher::new);
  }

  void search(Batches batches, int batch) {
    team.meter().phase("separate searches");
    int sources = batches.size(batch);
    // A batch as a whole covers a fixed share of the graph, however many sources it has.
    int cost = (int) Math.min(1 << 20, 1 + graph.size() / sources);
    long looked =
        team.sum(
            sources,
            cost,
            (worker, from, to) -> {
              Searcher searcher = searchers.get(worker);
              Candidates.Log log = candidates.log(worker);
              long edges = 0;
              for (int i = from; i < to; i++) {
                edges += searcher.search(batches.vertex(batch, i), log);
              }
              return edges;
            });
    team.meter().edges(looked);
    team.meter().round();
  }

  private final class Searcher {
    private final int[] nearest = candidates.nearest();
    private final long[] visited = new Bits(graph.n()).words();
    private int[] queue = new int[16];

    long search(int source, Candidates.Log log) {
      Adjacency out = graph.out();
      Adjacency in = graph.in();
      queue[0] = source;
      visited[source >>> 6] = 1L << source;
      long looked = 0;
      int tail = 1;
      for (int head = 0, distance = 0; head < tail; distance++) {
        for (int levelEnd = tail; head < levelEnd; head++) {
          int v = queue[head];
          log.add(v, source, distance);
          int degree = out.degree(v) + in.degree(v);
          if (degree >= queue.length - tail) {
            long length = Math.min(graph.n() + 1L, 2L * tail + degree);
            queue = length > queue.length ? Arrays.copyOf(queue, (int) length) : queue;
          }
          tail = visit(out, v, distance + 1, tail);
          tail = visit(in, v, distance + 1, tail);
          looked += degree;
          if ((head & CANCEL_MASK) == CANCEL_MASK) {
            team.checkCancelled();
          }
        }
      }
      for (int i = 0; i < tail; i++) {
        visited[queue[i] >>> 6] = 0;
      }
      return looked;
    }

    private int visit(Adjacency side, int v, int distance, int start) {
      int[] targets = side.targets();
      int[] found = queue;
      int tail = start;
      for (int e = side.offsets()[v], end = side.offsets()[v + 1]; e < end; e++) {
        int u = targets[e];
        if (distance < nearest[u]) {
          // Whether u is new is a coin toss, so it moves the tail instead of taking a branch.
          long word = visited[u >>> 6];
          visited[u >>> 6] = word | (1L << u);
          found[tail] = u;
          tail += (int) (~word >>> u) & 1;
        }
      }
      return tail;
    }
  }
}
