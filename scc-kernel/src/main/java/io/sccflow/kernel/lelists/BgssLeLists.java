package io.sccflow.kernel.lelists;

import io.sccflow.kernel.graph.Adjacency;
import io.sccflow.kernel.graph.Graph;
import io.sccflow.kernel.parallel.Atomics;
import io.sccflow.kernel.parallel.Batches;
import io.sccflow.kernel.parallel.HashBag;
import io.sccflow.kernel.parallel.IntList;
import io.sccflow.kernel.parallel.PairTable;
import io.sccflow.kernel.parallel.Team;
import java.util.Arrays;

/**
 * LE-lists by the algorithm of Blelloch, Gu, Shun and Sun, with the bag and the pair table of Wang,
 * Dong, Gu and Sun (section 5.2). Doubling batches of sources run a multi-source BFS, which enters
 * a vertex only where it is closer than every earlier batch; what a batch found in excess is
 * filtered out at the end. There is no VGC, because distances need BFS order. Expected work is O(m
 * log n).
 */
public final class BgssLeLists {
  private static final double BATCH_GROWTH = 2;

  private final Team team;
  private final Graph graph;
  private final Candidates candidates;
  private final PairTable pairs;
  private HashBag bag;
  private int bagCapacity;

  /** The distance to the nearest source of the earlier batches. */
  private final int[] earlier;

  /** The same, with this batch's sources so far. */
  private final int[] nearest;

  private final IntList handles = new IntList();

  /** Vertex and source, alternating. */
  private IntList frontier = new IntList();

  private IntList next = new IntList();

  private BgssLeLists(Team team, Graph graph, int[] positions) {
    this.team = team;
    this.graph = graph;
    int n = graph.n();
    this.candidates = new Candidates(team, n, positions);
    this.pairs = new PairTable(team, n);
    this.bagCapacity = pairs.capacity();
    this.bag = new HashBag(team, bagCapacity);
    this.earlier = team.scratch(n);
    this.nearest = team.scratch(n);
    team.forRange(n, 1, (worker, from, to) -> Arrays.fill(nearest, from, to, Integer.MAX_VALUE));
  }

  public static ListPages compute(Team team, Graph graph, long[] ranks) {
    team.meter().phase("order");
    int n = graph.n();
    int[] positions = RankOrder.positions(team, n, ranks);
    Batches batches = Batches.of(team, n, n, BATCH_GROWTH, v -> positions[v]);
    team.meter().phase("allocate");
    BgssLeLists run = new BgssLeLists(team, graph, positions);
    for (int batch = 0; batch < batches.count(); batch++) {
      run.prepare();
      run.search(batches, batch);
    }
    return run.candidates.filter();
  }

  private void prepare() {
    team.meter().phase("table");
    int n = graph.n();
    team.forRange(
        n, 1, (worker, from, to) -> System.arraycopy(nearest, from, earlier, from, to - from));
    long hashed = pairs.clear();
    pairs.resize(Math.max(n * 3L / 10, 3 * hashed));
    fitBag();
  }

  /** The bag holds the table's handles, so it needs the table's capacity. */
  private void fitBag() {
    if (pairs.capacity() > bagCapacity) {
      bagCapacity = pairs.capacity();
      bag = new HashBag(team, bagCapacity);
    }
  }

  private void search(Batches batches, int batch) {
    team.meter().phase("multi-search");
    batches.select(team, batch, v -> true, handles);
    team.forRange(
        handles.size(),
        4,
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            handles.array()[i] = pairs.insert(handles.get(i), handles.get(i));
          }
        });
    record(0);
    for (int distance = 1; next.size() > 0; distance++) {
      IntList expanded = frontier;
      frontier = next;
      next = expanded;
      next.clear();
      boolean grew;
      do {
        // A round that filled the table is repeated; the pairs it did insert are not found twice.
        expand(distance);
        bag.extractAll(handles);
        record(distance);
        grew = pairs.growIfCrowded();
        fitBag();
      } while (grew);
    }
  }

  private void expand(int distance) {
    int[] entries = frontier.array();
    long looked =
        team.sum(
            frontier.size() / 2,
            8 * graph.vertexCost(),
            (worker, from, to) -> {
              long edges = 0;
              for (int i = from; i < to; i++) {
                edges += visit(graph.out(), entries[2 * i], entries[2 * i + 1], distance);
                edges += visit(graph.in(), entries[2 * i], entries[2 * i + 1], distance);
              }
              return edges;
            });
    team.meter().edges(looked);
    team.meter().round();
  }

  private int visit(Adjacency side, int v, int source, int distance) {
    int[] targets = side.targets();
    int from = side.offsets()[v];
    int to = side.offsets()[v + 1];
    for (int e = from; e < to; e++) {
      int u = targets[e];
      if (distance < earlier[u]) {
        int handle = pairs.insert(u, source);
        if (handle >= 0) {
          bag.insert(handle);
        }
      }
    }
    return to - from;
  }

  /** Logs the pairs in {@link #handles} and appends them to the next frontier. */
  private void record(int distance) {
    int start = next.size();
    next.resize(start + 2 * handles.size());
    int[] entries = next.array();
    team.forRange(
        handles.size(),
        8,
        (worker, from, to) -> {
          Candidates.Log log = candidates.log(worker);
          for (int i = from; i < to; i++) {
            int v = pairs.vertexAt(handles.get(i));
            int source = pairs.sourceAt(handles.get(i));
            entries[start + 2 * i] = v;
            entries[start + 2 * i + 1] = source;
            Atomics.lower(nearest, v, distance);
            log.add(v, source, distance);
          }
        });
  }
}
