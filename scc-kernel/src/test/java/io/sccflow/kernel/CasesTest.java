package io.sccflow.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import io.sccflow.kernel.generate.Generators;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that have broken other graph systems, on each engine. */
@ParameterizedClass
@EnumSource(Engine.class)
class CasesTest {
  private final Kernel kernel;

  CasesTest(Engine engine) {
    kernel = Kernel.withThreads(2).using(engine);
  }

  @AfterEach
  void closeKernel() {
    kernel.close();
  }

  @Test
  void aMillionVertexPathAndItsClosingEdgeNeedNoDeepStack() {
    int n = 1_000_000;
    assertThat(kernel.strongComponents(Generators.path(n).build(kernel)).count()).isEqualTo(n);
    Components cycle = kernel.strongComponents(Generators.cycle(n).build(kernel));
    assertThat(cycle.count()).isOne();
    assertThat(cycle.largestSize()).isEqualTo(n);
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 100_000})
  void aPathWithRandomDirectionsIsOneWeakComponent(int n) {
    SplittableRandom random = new SplittableRandom(n);
    Digraph.Builder builder = Digraph.builder();
    for (int v = 1; v < n; v++) {
      int forward = random.nextInt(2);
      builder.add(v - forward, v - 1 + forward);
    }
    assertThat(kernel.weakComponents(kernel.build(builder)).count()).isOne();
  }

  @Test
  void selfLoopsCountAsEdgesAndJoinNothing() {
    Digraph.Builder builder = Digraph.builder().add(0, 1).add(1, 0).add(2, 0).add(3, 1);
    for (int v = 0; v <= 4; v++) {
      builder.add(v, v);
    }
    Digraph graph = builder.build();
    assertThat(graph.edgeCount()).isEqualTo(9);
    assertThat(Oracles.labels(kernel.strongComponents(graph))).containsExactly(0, 0, 2, 3, 4);
    assertThat(Oracles.labels(kernel.weakComponents(graph))).containsExactly(0, 0, 0, 0, 4);
  }

  @Test
  void aDeadEndInsideACycleIsItsOwnComponent() {
    Digraph graph = Digraph.builder().add(0, 1).add(1, 2).add(1, 4).add(2, 3).add(3, 1).build();
    assertThat(Oracles.labels(kernel.strongComponents(graph))).containsExactly(0, 1, 1, 1, 4);
  }

  @Test
  void weakComponentsFollowInEdgesToo() {
    assertThat(kernel.weakComponents(Digraph.builder().add(1, 0).add(2, 0).build()).count())
        .isOne();
  }

  @Test
  void anIsolatedVertexHasItsOwnComponentsAndList() {
    Digraph graph = Digraph.builder().add(0, 1).vertices(3).build();
    assertThat(Oracles.labels(kernel.strongComponents(graph))).containsExactly(0, 1, 2);
    assertThat(Oracles.labels(kernel.weakComponents(graph))).containsExactly(0, 0, 2);
    assertThat(Oracles.lists(kernel.leLists(graph, 1)).get(2)).containsExactly(2, 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 64, 100_000})
  void aGraphWithoutEdgesHasAnAnswerToEverything(int n) {
    Digraph graph = Digraph.builder().vertices(n).build();
    Components strong = kernel.strongComponents(graph);
    assertThat(strong.count()).isEqualTo(n);
    assertThat(strong.largestSize()).isEqualTo(Math.min(n, 1));
    assertThat(kernel.weakComponents(graph).count()).isEqualTo(n);
    assertThat(kernel.leLists(graph, 1).entries()).isEqualTo(n);
    assertThat(kernel.bowTie(graph, strong).size(BowTie.Region.DISCONNECTED))
        .isEqualTo(Math.max(0, n - 1));
    assertThat(kernel.condense(graph, strong).dag().vertexCount()).isEqualTo(n);
  }

  @Test
  void wrappedArraysMayEndInRubbish() {
    int[] outOffsets = {0, 1, 3, 3, 3, -9};
    int[] inOffsets = {0, 1, 2, 3, 3, 77};
    Digraph graph =
        Digraph.wrap(4, outOffsets, new int[] {1, 0, 2, -5}, inOffsets, new int[] {1, 0, 1, 99});
    Components strong = kernel.strongComponents(graph);
    assertThat(Oracles.labels(strong)).containsExactly(0, 0, 2, 3);
    assertThat(Oracles.labels(kernel.weakComponents(graph))).containsExactly(0, 0, 0, 3);
    assertThat(kernel.bowTie(graph, strong).region(2)).isEqualTo(BowTie.Region.OUT);
    assertThat(Oracles.lists(kernel.leLists(graph, new long[] {1, 2, 3, 4})).get(2))
        .containsExactly(2, 0, 1, 1, 0, 2);
  }
}
