package io.sccflow.kernel.graph;

import io.sccflow.kernel.parallel.Hashing;

/** A directed graph on the vertices {@code 0..n-1}, with both directions of every edge. */
public record Graph(int n, Adjacency out, Adjacency in) {
  private static final int LOCALITY_SAMPLES = 64;
  private static final int NEAR_FRACTION = 64;

  public int edges() {
    return out.offsets()[n];
  }

  /** Vertices plus edges: the cost of one pass over the graph. */
  public long size() {
    return (long) n + edges();
  }

  /** The simple steps it takes to scan an average vertex's out-edges. */
  public int vertexCost() {
    return 1 + edges() / Math.max(1, n);
  }

  /**
   * Whether most edges, by a sample, join vertices with near numbers. A sequential pass over such a
   * graph stays in the cache, and ranges of vertices are nearly independent.
   */
  public boolean isLocal() {
    int near = 0;
    for (int i = 0; i < LOCALITY_SAMPLES && edges() > 0; i++) {
      int edge = Hashing.below(Hashing.mix(i), edges());
      near += Math.abs(out.targets()[edge] - sourceOf(edge)) <= n / NEAR_FRACTION ? 1 : 0;
    }
    return near > LOCALITY_SAMPLES / 2;
  }

  private int sourceOf(int edge) {
    int low = 0;
    int high = n;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (out.offsets()[middle] <= edge) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public Graph transpose() {
    return new Graph(n, in, out);
  }
}
