package io.sccflow.kernel.scc;

import io.sccflow.kernel.graph.Graph;
import io.sccflow.kernel.parallel.Hashing;

/** Picks the first source. A giant SCC most likely holds the vertices of high in × out degree. */
final class Pivot {
  private static final int SAMPLES = 1024;

  private Pivot() {}

  /** The best of a sample of the vertices whose label is not negative; there must be one. */
  static int choose(Graph graph, int[] labels) {
    int best = 0;
    long bestScore = -1;
    for (int i = 0; i < Math.min(SAMPLES, graph.n()); i++) {
      int v = Hashing.below(Hashing.mix(i), graph.n());
      long score = (long) graph.out().degree(v) * graph.in().degree(v);
      if (labels[v] >= 0 && score > bestScore) {
        best = v;
        bestScore = score;
      }
    }
    while (labels[best] < 0) {
      best++;
    }
    return best;
  }
}
