package io.sccflow.kernel.cc;

import io.sccflow.kernel.graph.Adjacency;
import java.util.Arrays;

/**
 * Finds the edges whose ends may still be in different trees, a few hundred at a time.
 *
 * <p>Row lengths and the outcome of each test follow no pattern, and every mispredicted branch ends
 * the overlap of cache misses. Here the loops that miss have no branch that depends on the graph.
 */
final class EdgeSieve {
  private static final int CHUNK = 512;

  private final int[] parent;
  private final int[] offsets;
  private final int[] targets;

  /** The vertex whose row starts at each edge of the chunk, or 0. */
  private final int[] rowStarts = new int[CHUNK];

  private final int[] lefts = new int[CHUNK];
  private final int[] rights = new int[CHUNK];

  EdgeSieve(int[] parent, Adjacency edges) {
    this.parent = parent;
    this.offsets = edges.offsets();
    this.targets = edges.targets();
  }

  /** Joins the ends of all edges from a range of vertices. */
  void join(int from, int to) {
    int next = from;
    for (int first = offsets[from]; first < offsets[to]; ) {
      int size = Math.min(CHUNK, offsets[to] - first);
      next = markRows(next, first, size);
      int kept = climb(climb(sift(first, size)));
      for (int i = 0; i < kept; i++) {
        Forest.union(parent, lefts[i], rights[i]);
      }
      first += size;
    }
  }

  /** An empty row's mark is overwritten by the next row's. Returns the first row left unmarked. */
  private int markRows(int firstRow, int first, int size) {
    Arrays.fill(rowStarts, 0, size, 0);
    rowStarts[0] = firstRow - 1;
    int v = firstRow;
    for (; offsets[v] - first < size; v++) {
      rowStarts[offsets[v] - first] = v;
    }
    return v;
  }

  /** Keeps the parents of each edge's ends where they differ. */
  private int sift(int first, int size) {
    int source = 0;
    for (int i = 0; i < size; i++) {
      source = Math.max(source, rowStarts[i]);
      lefts[i] = parent[source];
      rights[i] = parent[targets[first + i]];
    }
    return dropEqual(size);
  }

  /** Moves each pair up a level, and drops those that meet. */
  private int climb(int pairs) {
    for (int i = 0; i < pairs; i++) {
      lefts[i] = parent[lefts[i]];
      rights[i] = parent[rights[i]];
    }
    return dropEqual(pairs);
  }

  /** Packs the pairs that differ to the front, and counts them. */
  private int dropEqual(int pairs) {
    int kept = 0;
    for (int base = 0; base < pairs; base += Integer.SIZE) {
      int differ = 0;
      for (int i = 0; i < Integer.SIZE; i++) {
        differ |= (-(lefts[base + i] ^ rights[base + i]) >>> 31) << i;
      }
      if (pairs - base < Integer.SIZE) {
        differ &= (1 << (pairs - base)) - 1;
      }
      for (; differ != 0; differ &= differ - 1) {
        int at = base + Integer.numberOfTrailingZeros(differ);
        lefts[kept] = lefts[at];
        rights[kept++] = rights[at];
      }
    }
    return kept;
  }
}
