package io.sccflow.kernel.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;

/**
 * State that each worker keeps across the loops of one analysis. A worker makes its own on first
 * use, which puts it in that thread's memory, away from the others' cache lines.
 */
public final class PerWorker<T> {
  private final AtomicReferenceArray<T> states;
  private final Supplier<T> factory;

  public PerWorker(Team team, Supplier<T> factory) {
    this.states = new AtomicReferenceArray<>(team.threads());
    this.factory = factory;
  }

  public T get(int worker) {
    T state = states.getPlain(worker);
    if (state == null) {
      state = factory.get();
      states.setPlain(worker, state);
    }
    return state;
  }

  /** The states made so far. Call it between loops. */
  public List<T> all() {
    List<T> made = new ArrayList<>();
    for (int worker = 0; worker < states.length(); worker++) {
      T state = states.getPlain(worker);
      if (state != null) {
        made.add(state);
      }
    }
    return made;
  }
}
