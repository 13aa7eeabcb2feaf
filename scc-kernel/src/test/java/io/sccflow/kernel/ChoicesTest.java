package io.sccflow.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import io.sccflow.kernel.generate.Edges;
import io.sccflow.kernel.generate.Generators;
import io.sccflow.kernel.parallel.Tuning;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** Which methods the engines use, read from their statistics. */
class ChoicesTest {
  private static final Edges SMALL_WORLD = Generators.rmat(14, 16, 1);
  private static final Edges LATTICE = Generators.torus(100, 400, 0.75, 1);

  private static List<String> phases(
      int threads, Edges edges, BiFunction<Kernel, Digraph, Stats> analysis) {
    try (Kernel kernel = Kernel.withThreads(threads)) {
      return analysis.apply(kernel, edges.build(kernel)).phases().stream()
          .map(Stats.Phase::name)
          .toList();
    }
  }

  private static Stats strong(Kernel kernel, Digraph graph) {
    return kernel.strongComponents(graph).stats();
  }

  @Test
  void autoSearchesBothWaysFirstOnlyWhereASearchSpreadsQuickly() {
    assertThat(phases(2, SMALL_WORLD, ChoicesTest::strong)).contains("first SCC");
    assertThat(phases(2, LATTICE, ChoicesTest::strong)).doesNotContain("first SCC");
    assertThat(phases(2, LATTICE.shuffled(1), ChoicesTest::strong))
        .contains("probe")
        .doesNotContain("first SCC");
  }

  @Test
  void autoSamplesEdgesOnlyWhereTheyAreManyAndScattered() {
    BiFunction<Kernel, Digraph, Stats> weak =
        (kernel, graph) -> kernel.weakComponents(graph).stats();
    assertThat(phases(2, SMALL_WORLD, weak)).contains("sample");
    assertThat(phases(2, LATTICE.shuffled(1), weak)).contains("hook").doesNotContain("sample");
    assertThat(phases(2, LATTICE, weak)).contains("union-find").doesNotContain("hook", "sample");
  }

  @Test
  void allThreadsShareAnLeListSearchOnlyWhereItsLevelsAreWide() {
    BiFunction<Kernel, Digraph, Stats> lists = (kernel, graph) -> kernel.leLists(graph, 1).stats();
    assertThat(phases(2, SMALL_WORLD, lists)).contains("wide searches");
    assertThat(phases(2, LATTICE, lists)).doesNotContain("wide searches");
  }

  @Test
  void whatContractionCannotShrinkGoesToBgssAt32ThreadsButNotAt2() {
    // No search has room for the whole cycle, so all of it is left pending.
    Edges cycle = Generators.cycle(100_000);
    assertThat(phases(2, cycle, ChoicesTest::strong)).contains("remainder").doesNotContain("trim");
    assertThat(phases(32, cycle, ChoicesTest::strong)).contains("remainder", "trim", "first SCC");
    assertThat(phases(1, cycle, ChoicesTest::strong)).doesNotContain("remainder");
  }

  @Test
  void theFirstLeListBatchesShareTheirSearchesAt32ThreadsButNotAt2() {
    BiFunction<Kernel, Digraph, Stats> lists = (kernel, graph) -> kernel.leLists(graph, 1).stats();
    assertThat(phases(2, SMALL_WORLD, lists))
        .contains("separate searches")
        .doesNotContain("multi-search");
    assertThat(phases(32, SMALL_WORLD, lists)).contains("separate searches", "multi-search");
  }

  @Test
  void aTinyGraphNeverLeavesTheCallingThread() {
    try (Kernel kernel = Kernel.withThreads(8)) {
      Digraph graph = Generators.random(40, 80, 1).build(kernel);
      Components strong = kernel.strongComponents(graph);
      assertThat(
              List.of(
                  strong.stats(),
                  kernel.weakComponents(graph).stats(),
                  kernel.leLists(graph, 1).stats(),
                  kernel.bowTie(graph, strong).stats()))
          .flatMap(Stats::phases)
          .allMatch(phase -> phase.parallelNanos() == 0);
    }
  }

  @Test
  void vgcCutsTheRoundsOnALatticeSeveralTimes() {
    try (Kernel kernel = Kernel.withThreads(1).using(Engine.BGSS)) {
      Digraph graph = LATTICE.build(kernel);
      assertThat(strong(kernel.withTau(1), graph).rounds())
          .isGreaterThan(4 * strong(kernel, graph).rounds());
    }
  }

  @Test
  void aSmallTableGrowsInSccAndInLeListSearches() {
    try (Kernel kernel = Kernel.withThreads(2).using(Engine.BGSS).tuned(new Tuning(4, 2, 4, 1))) {
      Digraph graph = Generators.knn(1000, 10, 4, 1).build(kernel);
      assertThat(strong(kernel, graph).tableGrowths()).isPositive();
      assertThat(kernel.leLists(graph, 1).stats().tableGrowths()).isPositive();
    }
  }
}
