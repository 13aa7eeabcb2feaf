/** Parallel components and least-element lists of static directed graphs. */
module io.sccflow.kernel {
  requires static org.jspecify;

  exports io.sccflow.kernel;
}
