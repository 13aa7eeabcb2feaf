package io.sccflow.benchmarks.kernel;

import io.sccflow.kernel.Digraph;
import io.sccflow.kernel.Kernel;
import io.sccflow.kernel.Stats;

/** An analysis that the benchmarks time. */
enum Problem {
  SCC,
  CC,
  LE;

  /** Runs the analysis for its statistics alone. */
  Stats run(Kernel kernel, Digraph graph, long seed) {
    return switch (this) {
      case SCC -> kernel.strongComponents(graph).stats();
      case CC -> kernel.weakComponents(graph).stats();
      case LE -> kernel.leLists(graph, seed).stats();
    };
  }
}
