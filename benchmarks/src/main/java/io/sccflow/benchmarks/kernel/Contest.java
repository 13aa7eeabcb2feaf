package io.sccflow.benchmarks.kernel;

import io.sccflow.benchmarks.kernel.Stopwatch.Timing;
import io.sccflow.kernel.Components;
import io.sccflow.kernel.Digraph;
import io.sccflow.kernel.Engine;
import io.sccflow.kernel.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The Java contenders on one graph. Each answer is checked against the one-thread baseline's. */
final class Contest {
  private static final String BASELINE = "one thread";

  /** WebGraph starts threads for each weak component, which takes minutes when they are many. */
  private static final int WEBGRAPH_COMPONENTS = 100;

  private final String name;
  private final Digraph graph;
  private final Kernel kernel;
  private final Stopwatch stopwatch;
  private final Scores scores;
  private final Rows directed;
  private final Rows symmetric;

  Contest(String name, Digraph graph, Kernel kernel, Stopwatch stopwatch, Scores scores) {
    this.name = name;
    this.graph = graph;
    this.kernel = kernel;
    this.stopwatch = stopwatch;
    this.scores = scores;
    this.directed = Rows.directed(graph);
    this.symmetric = Rows.symmetric(graph);
  }

  Rows directed() {
    return directed;
  }

  Rows symmetric() {
    return symmetric;
  }

  /** Returns the true labels. */
  int[] components(Problem problem) {
    boolean strong = problem == Problem.SCC;
    List<int[]> found = new ArrayList<>();
    add(
        problem,
        BASELINE,
        stopwatch.time(
            () -> strong ? OneThread.tarjan(directed) : OneThread.unionFind(directed), found::add));
    int[] parts = strong ? found.get(0) : OneThread.roots(found.get(0));
    int[] expected = Answers.lowest(parts.length, v -> parts[v]);
    Function<Kernel, Components> analysis =
        view -> strong ? view.strongComponents(graph) : view.weakComponents(graph);
    for (Engine engine : Engine.values()) {
      Timing timing =
          stopwatch.time(
              () -> analysis.apply(kernel.using(engine)),
              result -> Answers.check(expected, result));
      add(problem, engine.name().toLowerCase(Locale.ROOT), timing);
    }
    return expected;
  }

  void libraries(Problem problem, int[] expected, long jgraphtEdges) {
    if (graph.edgeCount() <= jgraphtEdges) {
      add(problem, "jgrapht", Libraries.jgrapht(stopwatch, problem, directed, expected));
    }
    if (problem == Problem.SCC) {
      add(problem, "webgraph", Libraries.webgraphStrong(stopwatch, directed, expected));
    } else if (Answers.count(expected) <= WEBGRAPH_COMPONENTS) {
      add(
          problem,
          "webgraph",
          Libraries.webgraphWeak(stopwatch, symmetric, kernel.threads(), expected));
    }
  }

  /**
   * The baseline is given the sorted order and the symmetric graph; the kernel is given neither.
   */
  void leLists(long seed) {
    long[] ranks = ranks(graph.vertexCount(), seed);
    int[] order = order(ranks);
    List<OneThread.Lists> found = new ArrayList<>();
    add(Problem.LE, BASELINE, stopwatch.time(() -> OneThread.cohen(symmetric, order), found::add));
    for (Engine engine : Engine.values()) {
      Timing timing =
          stopwatch.time(
              () -> kernel.using(engine).leLists(graph, ranks),
              result -> Answers.check(found.get(0), result));
      add(Problem.LE, engine.name().toLowerCase(Locale.ROOT), timing);
    }
  }

  /** Random ranks whose low half is their vertex, so that sorting them sorts the vertices. */
  static long[] ranks(int n, long seed) {
    long[] ranks = new long[n];
    Arrays.setAll(ranks, v -> (Kernel.rank(v, seed) & (-1L << 32)) | v);
    return ranks;
  }

  static int[] order(long[] ranks) {
    return Arrays.stream(ranks).parallel().sorted().mapToInt(rank -> (int) rank).toArray();
  }

  private void add(Problem problem, String contender, Timing timing) {
    scores.add(name, problem, contender, timing);
  }
}
