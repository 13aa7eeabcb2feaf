package io.sccflow.benchmarks.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Repeats a job until it has run {@code repeats} times or used up {@code budgetSeconds}. */
record Stopwatch(int repeats, double budgetSeconds) {
  /** The median of some runs. With {@code cut}, a lower bound from a run that did not finish. */
  record Timing(double seconds, int runs, boolean cut) {
    static Timing median(List<Double> seconds) {
      List<Double> sorted = seconds.stream().sorted().toList();
      int size = sorted.size();
      return new Timing((sorted.get(size / 2) + sorted.get((size - 1) / 2)) / 2, size, false);
    }
  }

  /** Hands the last result to {@code check}. No run pays for an earlier one's garbage. */
  <T> Timing time(Supplier<T> job, Consumer<T> check) {
    List<Double> seconds = new ArrayList<>();
    boolean more = true;
    while (more) {
      System.gc();
      more = runOnce(job, check, seconds);
    }
    return Timing.median(seconds);
  }

  private <T> boolean runOnce(Supplier<T> job, Consumer<T> check, List<Double> seconds) {
    long start = System.nanoTime();
    T result = job.get();
    seconds.add((System.nanoTime() - start) / 1e9);
    if (isEnough(seconds)) {
      check.accept(result);
      return false;
    }
    return true;
  }

  boolean isEnough(List<Double> seconds) {
    return seconds.size() >= repeats || seconds.stream().mapToDouble(s -> s).sum() >= budgetSeconds;
  }
}
