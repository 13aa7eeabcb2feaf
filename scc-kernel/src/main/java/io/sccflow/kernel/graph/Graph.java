package io.sccflow.kernel.graph;

/** A directed graph on the vertices {@code 0..n-1}, with both directions of every edge. */
public record Graph(int n, Adjacency out, Adjacency in) {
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

  public Graph transpose() {
    return new Graph(n, in, out);
  }
}
