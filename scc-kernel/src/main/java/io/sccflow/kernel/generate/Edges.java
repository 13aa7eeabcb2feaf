package io.sccflow.kernel.generate;

import io.sccflow.kernel.Digraph;
import io.sccflow.kernel.Kernel;
import java.util.SplittableRandom;

/**
 * The edges {@code sources[i] -> targets[i]} for i below {@code count}, on the vertices {@code
 * 0..vertices-1}. They may repeat.
 */
public record Edges(int vertices, int[] sources, int[] targets, int count) {
  /** Room for the edges, once the kernel's limits allow them. */
  static Edges allocate(long vertices, long count) {
    Digraph.checkSize(vertices, count);
    return new Edges((int) vertices, new int[(int) count], new int[(int) count], (int) count);
  }

  void set(int index, int source, int target) {
    sources[index] = source;
    targets[index] = target;
  }

  /** The same graph with its vertices renumbered at random. */
  public Edges shuffled(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] renamed = new int[vertices];
    for (int v = 0; v < vertices; v++) {
      int other = random.nextInt(v + 1);
      renamed[v] = renamed[other];
      renamed[other] = v;
    }
    Edges result = allocate(vertices, count);
    for (int e = 0; e < count; e++) {
      result.set(e, renamed[sources[e]], renamed[targets[e]]);
    }
    return result;
  }

  public Digraph build(Kernel kernel) {
    return kernel.build(vertices, sources, targets, count);
  }
}
