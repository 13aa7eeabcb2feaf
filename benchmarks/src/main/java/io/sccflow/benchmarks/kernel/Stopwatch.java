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

  /** A job, the check of its first result, and its times so far. */
  static final class Entrant<T> {
    private final Supplier<T> job;
    private final Consumer<T> check;
    private final List<Double> seconds = new ArrayList<>();

    Entrant(Supplier<T> job, Consumer<T> check) {
      this.job = job;
      this.check = check;
    }

    /** No run pays for an earlier one's garbage. */
    private void run() {
      System.gc();
      long start = System.nanoTime();
      T result = job.get();
      seconds.add((System.nanoTime() - start) / 1e9);
      if (seconds.size() == 1) {
        check.accept(result);
      }
    }
  }

  <T> Timing time(Supplier<T> job, Consumer<T> check) {
    return time(List.of(new Entrant<>(job, check))).get(0);
  }

  /** The entrants take turns, in order, so that a slow spell of the machine falls on all. */
  List<Timing> time(List<Entrant<?>> entrants) {
    List<Entrant<?>> running = new ArrayList<>(entrants);
    while (!running.isEmpty()) {
      running.forEach(Entrant::run);
      running.removeIf(entrant -> isEnough(entrant.seconds));
    }
    return entrants.stream().map(entrant -> Timing.median(entrant.seconds)).toList();
  }

  boolean isEnough(List<Double> seconds) {
    return seconds.size() >= repeats || seconds.stream().mapToDouble(s -> s).sum() >= budgetSeconds;
  }
}
