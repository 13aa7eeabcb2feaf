package io.sccflow.kernel.lelists;

import io.sccflow.kernel.graph.Adjacency;
import io.sccflow.kernel.graph.Graph;
import io.sccflow.kernel.graph.Undirected;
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

  /** A pull stops at its first hit, so it wins even with this many times the edges of a push. */
  private static final int PULL_ADVANTAGE = 3;

  private final Team team;
  private final Graph graph;
  private final Undirected edges;
  private final Candidates candidates;
  private final PerWorker<Searcher> searchers;

  SeparateBfs(Team team, Graph graph, Undirected edges, Candidates candidates) {
    this.edges = edges;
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
              long total = 0;
              for (int i = from; i < to; i++) {
                total += searcher.search(batches.vertex(batch, i), log);
              }
              return total;
            });
    team.meter().edges(looked);
    team.meter().round();
  }

  private final class Searcher {
    private final int[] nearest = candidates.nearest();
    private final long[] visited = new Bits(graph.n()).words();
    private int[] queue = new int[16];
    private long looked;

    /** Returns the edges it looked at. */
    long search(int source, Candidates.Log log) {
      queue[0] = source;
      visited[source >>> 6] = 1L << source;
      looked = 0;
      int tail = 1;
      for (int head = 0, distance = 0; head < tail; distance++) {
        long levelEdges = 0;
        for (int i = head; i < tail; i++) {
          levelEdges += edges.degree(queue[i]);
          log.add(queue[i], source, distance);
        }
        long room = Math.min(graph.n(), tail + levelEdges);
        if (room > queue.length) {
          queue = Arrays.copyOf(queue, (int) Math.min(graph.n(), 2 * room));
        }
        int levelEnd = tail;
        if (levelEdges > graph.n() && openEdges(distance + 1) < levelEdges * PULL_ADVANTAGE) {
          tail = pull(distance + 1, tail);
        } else {
          tail = push(head, levelEnd, distance + 1);
          looked += levelEdges;
        }
        head = levelEnd;
      }
      for (int i = 0; i < tail; i++) {
        visited[queue[i] >>> 6] = 0;
      }
      return looked;
    }

    private int push(int head, int levelEnd, int distance) {
      Adjacency second = edges.second();
      int tail = levelEnd;
      for (int i = head; i < levelEnd; i++) {
        tail = visit(edges.first(), queue[i], distance, tail);
        if (second != null) {
          tail = visit(second, queue[i], distance, tail);
        }
        if ((i & CANCEL_MASK) == CANCEL_MASK) {
          team.checkCancelled();
        }
      }
      return tail;
    }

    private int visit(Adjacency side, int v, int distance, int start) {
      int[] targets = side.targets();
      int tail = start;
      for (int e = side.offsets()[v], end = side.offsets()[v + 1]; e < end; e++) {
        int u = targets[e];
        if (isOpen(u, distance)) {
          visited[u >>> 6] |= 1L << u;
          queue[tail++] = u;
        }
      }
      return tail;
    }

    private boolean isOpen(int v, int distance) {
      return (visited[v >>> 6] & (1L << v)) == 0 && distance < nearest[v];
    }

    /** The edges of the vertices that the search may still enter. */
    private long openEdges(int distance) {
      long total = 0;
      for (int v = 0; v < graph.n(); v++) {
        int unvisited = (int) (~visited[v >>> 6] >>> v) & 1;
        total += edges.degree(v) & -unvisited & ((distance - nearest[v]) >> 31);
      }
      return total;
    }

    /** The dense step. The level is marked last, so that a hit is always in an earlier one. */
    private int pull(int distance, int start) {
      Adjacency second = edges.second();
      int tail = start;
      for (int v = 0; v < graph.n(); v++) {
        if (isOpen(v, distance)
            && (touchesVisited(edges.first(), v)
                || (second != null && touchesVisited(second, v)))) {
          queue[tail++] = v;
        }
        if ((v & CANCEL_MASK) == 0) {
          team.checkCancelled();
        }
      }
      for (int i = start; i < tail; i++) {
        visited[queue[i] >>> 6] |= 1L << queue[i];
      }
      return tail;
    }

    private boolean touchesVisited(Adjacency side, int v) {
      for (int e = side.offsets()[v], end = side.offsets()[v + 1]; e < end; e++) {
        int u = side.targets()[e];
        looked++;
        if ((visited[u >>> 6] & (1L << u)) != 0) {
          return true;
        }
      }
      return false;
    }
  }
}
