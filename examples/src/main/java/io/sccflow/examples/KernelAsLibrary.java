package io.sccflow.examples;

import io.sccflow.kernel.BowTie;
import io.sccflow.kernel.Components;
import io.sccflow.kernel.Digraph;
import io.sccflow.kernel.Kernel;

/** Analyses a static graph with {@code scc-kernel} alone. */
public final class KernelAsLibrary {
  private KernelAsLibrary() {}

  public static void main(String[] args) {
    Digraph graph = Digraph.builder().add(0, 1).add(1, 2).add(2, 1).add(2, 3).vertices(5).build();
    try (Kernel kernel = Kernel.withThreads(Runtime.getRuntime().availableProcessors())) {
      Components strong = kernel.strongComponents(graph);
      BowTie bowTie = kernel.bowTie(graph, strong);
      for (int v = 0; v < graph.vertexCount(); v++) {
        System.out.printf("vertex %d: component %d, %s%n", v, strong.label(v), bowTie.region(v));
      }
    }
  }
}
