package io.sccflow.cli.analyze;

import io.sccflow.flink.config.Analysis;
import io.sccflow.kernel.BowTie;
import io.sccflow.kernel.Components;
import io.sccflow.kernel.Digraph;
import io.sccflow.kernel.Kernel;
import io.sccflow.kernel.LeLists;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The result and the time of each analysis; null for one that was not asked for. */
record Findings(
    @Nullable Timed<Components> scc,
    @Nullable Timed<Components> cc,
    @Nullable Timed<LeLists> leLists,
    @Nullable Timed<BowTie> bowTie) {
  record Timed<T>(T result, long nanos) {
    /** Gives the median of some repeats after a warm-up, or with no repeats the one cold run. */
    static <T> Timed<T> of(Supplier<T> analysis, int repeats) {
      long[] nanos = new long[repeats + 1];
      for (int run = 0; ; run++) {
        long start = System.nanoTime();
        T result = analysis.get();
        nanos[run] = System.nanoTime() - start;
        if (run == repeats) {
          long[] counted = Arrays.stream(nanos).skip(Math.min(repeats, 1)).sorted().toArray();
          return new Timed<>(
              result, (counted[(counted.length - 1) / 2] + counted[counted.length / 2]) / 2);
        }
      }
    }
  }

  /** Each time covers all that its analysis needs: the ranks, or the bow-tie's own SCCs. */
  static Findings of(
      Kernel kernel, AnalyzeCommand.Loaded loaded, Set<Analysis> wanted, long seed, int repeats) {
    Digraph graph = loaded.graph();
    return new Findings(
        wanted.contains(Analysis.SCC)
            ? Timed.of(() -> kernel.strongComponents(graph), repeats)
            : null,
        wanted.contains(Analysis.CC) ? Timed.of(() -> kernel.weakComponents(graph), repeats) : null,
        wanted.contains(Analysis.LE_LISTS)
            ? Timed.of(() -> kernel.leLists(graph, loaded.names().ranks(seed)), repeats)
            : null,
        wanted.contains(Analysis.BOW_TIE)
            ? Timed.of(() -> kernel.bowTie(graph, kernel.strongComponents(graph)), repeats)
            : null);
  }
}
