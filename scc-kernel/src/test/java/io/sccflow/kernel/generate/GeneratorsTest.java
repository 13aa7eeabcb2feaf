package io.sccflow.kernel.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.sccflow.kernel.Digraph;
import io.sccflow.kernel.Kernel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class GeneratorsTest {
  private final Kernel kernel = Kernel.withThreads(1);

  @AfterEach
  void closeKernel() {
    kernel.close();
  }

  private int sccs(Edges edges) {
    return kernel.strongComponents(edges.build(kernel)).count();
  }

  @Test
  void nearestNeighboursEqualThoseOfAFullSort() {
    int n = 300;
    int k = 5;
    SplittableRandom random = new SplittableRandom(1);
    double[] xs = random.doubles(n).toArray();
    double[] ys = random.doubles(n).toArray();
    Edges edges = Edges.allocate(n, n * k);
    new NearestNeighbours(xs, ys).link(k, edges);
    for (int v : IntStream.range(0, n).toArray()) {
      Comparator<Integer> byDistance =
          Comparator.comparingDouble(u -> Math.hypot(xs[u] - xs[v], ys[u] - ys[v]));
      assertThat(Arrays.stream(edges.targets(), v * k, v * k + k).boxed().toList())
          .isEqualTo(IntStream.range(0, n).boxed().sorted(byDistance).skip(1).limit(k).toList());
    }
  }

  @Test
  void latticesHaveThePapersShareOfComponents() {
    assertThat(sccs(Generators.torus(200, 500, 0.3, 1))).isBetween(77_000, 79_500);
    assertThat(sccs(Generators.torus(200, 500, 0.75, 1))).isBetween(750, 1050);
  }

  @Test
  void rmatSendsThreeQuartersOfItsEdgesFromOneHalf() {
    Edges edges = Generators.rmat(1, 50_000, 1);
    int[] quadrants = new int[4];
    for (int e = 0; e < edges.count(); e++) {
      quadrants[2 * edges.sources()[e] + edges.targets()[e]]++;
    }
    assertThat(Arrays.stream(quadrants).sorted().map(count -> Math.round(count / 1000f)))
        .containsExactly(5, 19, 19, 57);
  }

  @Test
  void theFixedShapesHaveTheirComponents() {
    assertThat(sccs(Generators.star(9))).isOne();
    assertThat(sccs(Generators.twoCycleChain(9))).isEqualTo(5);
    assertThat(sccs(Generators.dag(100, 2000, 1))).isEqualTo(100);
  }

  @Test
  void aGraphTooLargeIsRefusedBeforeItIsAllocated() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Generators.rmat(28, 16, 1))
        .withMessageContaining(Digraph.MAX_EDGES + " edges");
  }
}
