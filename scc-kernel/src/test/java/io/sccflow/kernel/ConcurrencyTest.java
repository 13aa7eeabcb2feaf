package io.sccflow.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sccflow.kernel.generate.Edges;
import io.sccflow.kernel.generate.Generators;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(300)
class ConcurrencyTest {
  private static final int THREADS = Math.min(64, 4 * Runtime.getRuntime().availableProcessors());

  @Test
  void callersSharingAKernelWithMoreThreadsThanCoresAllGetRightAnswers() throws Exception {
    ExecutorService callers = Executors.newFixedThreadPool(4);
    try (Kernel kernel = Kernel.withThreads(THREADS)) {
      List<Callable<Integer>> jobs = new ArrayList<>();
      for (int seed = 0; seed < Integer.getInteger("sccflow.seeds", 12); seed++) {
        SplittableRandom random = new SplittableRandom(seed);
        jobs.add(() -> stress(kernel, random));
      }
      for (Future<Integer> job : callers.invokeAll(jobs)) {
        assertThat(job.get()).isPositive();
      }
    } finally {
      callers.shutdownNow();
    }
  }

  private static int stress(Kernel shared, SplittableRandom random) {
    Edges edges = Samples.graph(random, 12_000);
    Oracles oracles = new Oracles(edges);
    int[] strong = oracles.strongLabels();
    int[] weak = oracles.weakLabels();
    long[] ranks = random.longs(edges.vertices()).toArray();
    List<List<Integer>> lists = oracles.leLists(ranks);
    for (Engine engine : Engine.values()) {
      Kernel kernel = shared.using(engine).tuned(Samples.tinyTuning(random));
      Digraph graph = edges.build(kernel);
      for (int repeat = 0; repeat < 5; repeat++) {
        assertThat(Oracles.labels(kernel.strongComponents(graph))).isEqualTo(strong);
        assertThat(Oracles.labels(kernel.weakComponents(graph))).isEqualTo(weak);
      }
      assertThat(Oracles.lists(kernel.leLists(graph, ranks))).isEqualTo(lists);
    }
    return edges.vertices();
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void anInterruptStopsAnAnalysisMidwayAndLeavesTheKernelUsable(Engine engine) throws Exception {
    try (Kernel kernel = Kernel.withThreads(3).using(engine)) {
      // Ranks that follow a path give 5 billion entries, so this cannot end by itself.
      Digraph path = Generators.path(100_000).build(kernel);
      long[] ranks = new long[path.vertexCount()];
      assertThat(interruptWithin("lelists", () -> kernel.leLists(path, ranks))).isTrue();

      Digraph graph = Generators.twoCycleChain(200_000).build(kernel);
      assertThat(interruptWithin("scc", () -> kernel.strongComponents(graph))).isTrue();
      assertThat(interruptWithin("cc", () -> kernel.weakComponents(graph))).isTrue();
      assertThat(kernel.strongComponents(graph).count()).isEqualTo(100_000);
      assertThat(kernel.weakComponents(graph).count()).isOne();
    }
  }

  /** Repeats the analysis, interrupts it inside a package, and says if the flag stayed set. */
  private static boolean interruptWithin(String packageName, Runnable analysis) throws Exception {
    FutureTask<Boolean> task =
        new FutureTask<>(
            () -> {
              try {
                while (true) {
                  analysis.run();
                }
              } catch (CancellationException e) {
                return Thread.currentThread().isInterrupted();
              }
            });
    Thread caller = new Thread(task);
    caller.start();
    String prefix = "io.sccflow.kernel." + packageName + ".";
    while (caller.isAlive()
        && List.of(caller.getStackTrace()).stream()
            .noneMatch(f -> f.getClassName().startsWith(prefix))) {
      Thread.sleep(1);
    }
    caller.interrupt();
    return task.get();
  }

  @Test
  void everyCallRefusesAThreadThatIsAlreadyInterrupted() {
    try (Kernel kernel = Kernel.withThreads(2)) {
      Edges edges = Generators.cycle(5);
      Digraph graph = edges.build(kernel);
      Components strong = kernel.strongComponents(graph);
      List<Runnable> calls =
          List.of(
              () -> edges.build(kernel),
              () -> kernel.strongComponents(graph),
              () -> kernel.weakComponents(graph),
              () -> kernel.leLists(graph, 1),
              () -> kernel.bowTie(graph, strong),
              () -> kernel.condense(graph, strong));
      for (Runnable call : calls) {
        Thread.currentThread().interrupt();
        assertThatThrownBy(call::run).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
      }
    }
  }

  @Test
  void closingAViewEndsTheThreadsAndRefusesFurtherWork() throws InterruptedException {
    Kernel kernel = Kernel.withThreads(3);
    Digraph graph = Generators.path(100_000).build(kernel);
    List<Thread> workers =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().startsWith("sccflow-kernel-"))
            .toList();
    assertThat(workers).hasSizeGreaterThanOrEqualTo(2);
    kernel.using(Engine.BGSS).close();
    for (Thread worker : workers) {
      worker.join();
    }
    assertThatIllegalStateException().isThrownBy(() -> kernel.weakComponents(graph));
  }
}
