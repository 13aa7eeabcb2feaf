package io.sccflow.kernel.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StructuresTest {
  private final Pool pool = new Pool(8);

  @AfterEach
  void closePool() {
    pool.close();
  }

  private static int[] sorted(IntList list) {
    return Arrays.stream(list.array(), 0, list.size()).sorted().toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 1000, 50_000})
  void aBagFilledToItsCapacityReturnsEachElementOnceAndCanBeRefilled(int capacity) {
    Team team = new Team(pool, new Tuning(1, 2, 8, 1));
    HashBag bag = new HashBag(team, capacity);
    IntList extracted = new IntList();
    for (int round = 0; round < 3; round++) {
      team.forRange(
          capacity, 1, (worker, from, to) -> IntStream.range(from, to).forEach(bag::insert));
      LongAdder sum = new LongAdder();
      bag.forAll(element -> sum.add(element + 1));
      assertThat(sum.sum()).isEqualTo(capacity * (capacity + 1L) / 2);
      bag.extractAll(extracted);
      assertThat(sorted(extracted)).isEqualTo(IntStream.range(0, capacity).toArray());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 3000, 100_000})
  void aBagUsesSpaceInProportionToItsElementsEvenWithoutContention(int elements) {
    HashBag bag = new HashBag(new Team(pool, Tuning.DEFAULT), 4_000_000);
    IntStream.range(0, elements).forEach(bag::insert);
    assertThat(bag.usedPrefix()).isBetween(elements * 3 / 2, 1024 + 6 * elements);
  }

  @Test
  void aTableThatFillsLosesNoPairAndAddsEachOnce() {
    int n = 300;
    Team team = new Team(pool, new Tuning(1, 2, 4, 1));
    PairTable table = new PairTable(team, n);
    AtomicIntegerArray added = new AtomicIntegerArray(n);
    int growths = -1;
    do {
      growths++;
      // Vertex v gets the sources 0 to v, and every pair is offered twice.
      team.forEach(
          2 * n,
          (worker, task) -> {
            for (int v = task / 2; v < n; v++) {
              int handle = table.insert(v, task / 2);
              if (handle >= 0
                  && table.vertexAt(handle) == v
                  && table.sourceAt(handle) == task / 2) {
                added.incrementAndGet(v);
              }
            }
          });
    } while (table.growIfCrowded());
    assertThat(growths).isPositive();
    assertThat(table.capacity()).isLessThan(16 * n * n / 2);
    IntList sources = new IntList();
    for (int v = 0; v < n; v++) {
      table.sources(v, sources);
      assertThat(sorted(sources)).isEqualTo(IntStream.rangeClosed(0, v).toArray());
      assertThat(added.get(v)).isEqualTo(v + 1);
    }
    assertThat(table.clear()).isEqualTo(n * (n - 1L) / 2);
    assertThat(IntStream.range(0, n).filter(table::holds)).isEmpty();
  }

  @Test
  void aFailureOnAnyWorkerReachesTheCallerAndThePoolGoesOn() {
    Team team = new Team(pool, Tuning.DEFAULT);
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                team.forEach(
                    1000,
                    (worker, index) -> {
                      if (index == 500) {
                        throw new IllegalStateException("task 500");
                      }
                    }))
        .withMessage("task 500");
    assertThat(team.sum(100_000, 1, (worker, from, to) -> to - from)).isEqualTo(100_000);
  }

  @Test
  @Timeout(120)
  void scratchIsReusedZeroedAndNotPinned() {
    WeakReference<int[]> scratch = useScratchTwice();
    while (!scratch.refersTo(null)) {
      System.gc();
    }
  }

  private WeakReference<int[]> useScratchTwice() {
    int[] first;
    try (Team team = new Team(pool, Tuning.DEFAULT)) {
      first = team.scratch(100_000);
      Arrays.fill(first, 7);
    }
    try (Team team = new Team(pool, Tuning.DEFAULT)) {
      assertThat(team.zeroed(100_000)).isSameAs(first).isEqualTo(new int[100_000]);
    }
    return new WeakReference<>(first);
  }
}
