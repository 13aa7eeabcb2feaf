package io.sccflow.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.sccflow.kernel.generate.Edges;
import io.sccflow.kernel.generate.Generators;
import java.util.stream.IntStream;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.graph.AsUndirectedGraph;
import org.junit.jupiter.api.Test;

class NeighbourhoodSizesTest {
  private static final int TRIALS = 400;
  private static final int SAMPLES = 18;
  private static final int[] DISTANCES = {0, 1, 3, 1000};

  @Test
  void estimatesAreUnbiasedAndHaveTheStatedErrorAtEveryDistance() {
    Edges edges = Generators.torus(8, 10, 0.5, 3);
    var paths =
        new BFSShortestPath<>(new AsUndirectedGraph<>(new Oracles(edges).graph())).getPaths(7);
    double[] sums = new double[DISTANCES.length];
    double[] squares = new double[DISTANCES.length];
    try (Kernel kernel = Kernel.withThreads(1)) {
      Digraph graph = edges.build(kernel);
      for (int trial = 0; trial < TRIALS; trial++) {
        NeighbourhoodSizes sizes = kernel.neighbourhoodSizes(graph, SAMPLES, trial);
        assertThat(sizes.relativeError()).isEqualTo(0.25);
        for (int i = 0; i < DISTANCES.length; i++) {
          int distance = DISTANCES[i];
          long exact = IntStream.range(0, 80).filter(v -> paths.getWeight(v) <= distance).count();
          double error = sizes.within(7, distance) / exact - 1;
          sums[i] += error;
          squares[i] += error * error;
        }
      }
    }
    for (int i = 0; i < DISTANCES.length; i++) {
      // Three standard errors of the mean; dividing by k instead of k - 1 would be off by 0.059.
      assertThat(sums[i] / TRIALS).isCloseTo(0, within(0.0375));
      assertThat(Math.sqrt(squares[i] / TRIALS)).isCloseTo(0.25, within(0.04));
    }
  }

  @Test
  void theLeastWithinADistanceIsTheEarliestVertexThatClose() {
    try (Kernel kernel = Kernel.withThreads(1)) {
      LeLists lists = kernel.leLists(Generators.path(5).build(kernel), new long[] {5, 9, 3, 4, -1});
      assertThat(IntStream.range(0, 6).map(d -> lists.leastWithin(0, d)))
          .containsExactly(0, 0, 2, 2, 4, 4);
    }
  }

  @Test
  void extremeRanksGiveFiniteEstimatesAndTooFewAreRefused() {
    assertThat(NeighbourhoodSizes.estimate(Long.MIN_VALUE, Long.MIN_VALUE, Long.MIN_VALUE))
        .isFinite();
    assertThat(NeighbourhoodSizes.estimate(Long.MAX_VALUE, 0, 0)).isPositive();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> NeighbourhoodSizes.estimate(1, 2))
        .withMessageContaining("at least 3");
  }
}
