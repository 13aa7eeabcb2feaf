package io.sccflow.kernel;

/** How a kernel goes about an analysis. The results are identical. */
public enum Engine {
  /** Chooses methods from the graph's measured shape and the thread count. */
  AUTO,
  /** The algorithms of Wang, Dong, Gu and Sun (SIGMOD 2023) throughout. */
  BGSS
}
