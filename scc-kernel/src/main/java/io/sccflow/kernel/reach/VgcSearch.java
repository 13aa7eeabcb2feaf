package io.sccflow.kernel.reach;

import io.sccflow.kernel.graph.Adjacency;
import io.sccflow.kernel.parallel.HashBag;
import io.sccflow.kernel.parallel.IntList;
import io.sccflow.kernel.parallel.PerWorker;
import io.sccflow.kernel.parallel.Team;
import org.jspecify.annotations.Nullable;

/**
 * A round of search with vertical granularity control (Wang, Dong, Gu and Sun, section 3.1). Each
 * frontier vertex starts a local search that goes on for several hops, until it has looked at τ
 * neighbours; what it leaves unexpanded goes through the bag into the next frontier. A vertex of
 * high degree is cut into pieces for all threads instead.
 *
 * <p>A subclass says what it means to visit a neighbour.
 */
public abstract class VgcSearch {
  /** One worker's local search. */
  protected static final class Local {
    /** Vertices visited and not yet expanded are appended here. */
    public final int[] queue;

    /** Free for the subclass. */
    public final IntList values = new IntList();

    /** Triples of vertex, side and first edge. */
    private final IntList pieces = new IntList();

    private Local(int capacity) {
      queue = new int[capacity];
    }
  }

  private static final int DENSE_FRACTION = 20;
  private static final int DEGREE_SAMPLES = 1024;

  protected final Team team;
  protected final HashBag bag;
  private final Adjacency edges;
  private final @Nullable Adjacency moreEdges;
  private final int tau;
  private final int pieceSize;
  private final PerWorker<Local> locals;
  private final IntList pieces = new IntList();

  /** A search along {@code edges}, and along {@code moreEdges} too if it ignores direction. */
  protected VgcSearch(Team team, HashBag bag, Adjacency edges, @Nullable Adjacency moreEdges) {
    this.team = team;
    this.bag = bag;
    this.edges = edges;
    this.moreEdges = moreEdges;
    this.tau = team.tuning().tau();
    this.pieceSize = Math.max(tau, team.tuning().grain() / 4);
    int capacity = tau + pieceSize + 1;
    this.locals = new PerWorker<>(team, () -> new Local(capacity));
  }

  /**
   * Visits {@code targets[from..to-1]} from v, appends those that need expanding to the local queue
   * at {@code tail}, and returns the new tail.
   */
  protected abstract int visit(Local local, int tail, int v, int[] targets, int from, int to);

  /** Called as a frontier vertex is taken up. */
  protected void leaveFrontier(int v) {}

  /** Puts a vertex into the next frontier. */
  protected void defer(int v) {
    bag.insert(v);
  }

  /** Whether so many vertices and edges, of a graph with {@code size}, call for a dense step. */
  protected static boolean isLarge(long work, long size) {
    return work > size / DENSE_FRACTION;
  }

  /** The same for a frontier, judging by a sample of its degrees. */
  protected final boolean isLarge(IntList frontier, long size) {
    int stride = 1 + frontier.size() / DEGREE_SAMPLES;
    long work = 0;
    for (int i = 0; i < frontier.size(); i += stride) {
      work += 1 + degree(frontier.get(i));
    }
    return isLarge(work * stride, size);
  }

  /** Expands the frontier, leaving the next one in the bag. */
  protected final void expand(IntList frontier) {
    int[] vertices = frontier.array();
    long looked =
        team.sum(
            frontier.size(),
            Math.min(tau + 8, 256),
            (worker, from, to) -> {
              Local local = locals.get(worker);
              long total = 0;
              for (int i = from; i < to; i++) {
                total += searchFrom(vertices[i], local);
              }
              return total;
            });
    team.meter().edges(looked + expandPieces());
    team.meter().round();
  }

  private int searchFrom(int start, Local local) {
    leaveFrontier(start);
    if (degree(start) > pieceSize) {
      cut(start, local.pieces);
      return 0;
    }
    int[] queue = local.queue;
    queue[0] = start;
    int head = 0;
    int tail = 1;
    int looked = 0;
    while (head < tail && looked < tau) {
      int v = queue[head++];
      int degree = degree(v);
      if (degree > tau && head > 1) {
        defer(v);
        continue;
      }
      looked += degree;
      tail = visitAll(local, tail, v, edges);
      if (moreEdges != null) {
        tail = visitAll(local, tail, v, moreEdges);
      }
    }
    while (head < tail) {
      defer(queue[head++]);
    }
    return looked;
  }

  private int visitAll(Local local, int tail, int v, Adjacency side) {
    int from = side.offsets()[v];
    int to = side.offsets()[v + 1];
    return from == to ? tail : visit(local, tail, v, side.targets(), from, to);
  }

  private int degree(int v) {
    return moreEdges == null ? edges.degree(v) : edges.degree(v) + moreEdges.degree(v);
  }

  private Adjacency side(int side) {
    return side == 0 || moreEdges == null ? edges : moreEdges;
  }

  private void cut(int v, IntList into) {
    for (int side = 0; side < (moreEdges == null ? 1 : 2); side++) {
      int[] offsets = side(side).offsets();
      for (long from = offsets[v]; from < offsets[v + 1]; from += pieceSize) {
        into.add(v);
        into.add(side);
        into.add((int) from);
      }
    }
  }

  private long expandPieces() {
    pieces.clear();
    for (Local local : locals.all()) {
      pieces.addAll(local.pieces);
      local.pieces.clear();
    }
    return team.sum(
        pieces.size() / 3,
        pieceSize,
        (worker, first, last) -> {
          Local local = locals.get(worker);
          long looked = 0;
          for (int i = first; i < last; i++) {
            int v = pieces.get(3 * i);
            Adjacency side = side(pieces.get(3 * i + 1));
            int from = pieces.get(3 * i + 2);
            int length = Math.min(pieceSize, side.offsets()[v + 1] - from);
            int tail = visit(local, 0, v, side.targets(), from, from + length);
            for (int head = 0; head < tail; head++) {
              defer(local.queue[head]);
            }
            looked += length;
          }
          return looked;
        });
  }
}
