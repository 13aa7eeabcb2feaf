package io.sccflow.kernel;

import io.sccflow.kernel.graph.Labels;

/** A partition of a graph's vertices into components. Immutable; it does not hold the graph. */
public final class Components {
  private final int[] labels;
  private final int count;
  private final Stats stats;

  /** The label and size of the largest component, in the high and low half; 0 until asked for. */
  private volatile long largest;

  Components(Labels labels, Stats stats) {
    this.labels = labels.lowest();
    this.count = labels.count();
    this.stats = stats;
  }

  /** The lowest vertex of v's component, whatever the engine and the threads. */
  public int label(int v) {
    return labels[v];
  }

  public int vertexCount() {
    return labels.length;
  }

  /** The number of components. */
  public int count() {
    return count;
  }

  /** The size of the largest component, or 0 if there is none. The first call counts, in O(n). */
  public int largestSize() {
    return (int) largest();
  }

  /** The label of the largest component, the lowest on a tie. */
  int largestLabel() {
    return (int) (largest() >>> 32);
  }

  private long largest() {
    if (largest == 0 && count > 0) {
      int[] sizes = new int[labels.length];
      for (int label : labels) {
        sizes[label]++;
      }
      int best = 0;
      for (int v = 1; v < sizes.length; v++) {
        best = sizes[v] > sizes[best] ? v : best;
      }
      largest = ((long) best << 32) | sizes[best];
    }
    return largest;
  }

  public Stats stats() {
    return stats;
  }

  @Override
  public String toString() {
    return "Components[" + count + " among " + labels.length + " vertices]";
  }
}
