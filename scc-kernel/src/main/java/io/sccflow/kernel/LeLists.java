package io.sccflow.kernel;

import io.sccflow.kernel.lelists.ListPages;
import java.util.Objects;

/**
 * Least-element lists (Cohen, JCSS 1997). Given an order of the vertices, and distances that ignore
 * direction, u is in v's list when no earlier vertex is as close to v. Entries go by rising
 * distance, from (v, 0) to the earliest vertex of v's weak component. Under a random order a list
 * has at most about ln n entries on average.
 *
 * <p>Immutable; it holds neither the graph nor the ranks.
 */
public final class LeLists {
  private final ListPages lists;
  private final Stats stats;

  LeLists(ListPages lists, Stats stats) {
    this.lists = lists;
    this.stats = stats;
  }

  public int vertexCount() {
    return lists.ends().length;
  }

  /** The number of entries in v's list, at least 1. */
  public int length(int v) {
    return lists.length(v);
  }

  public int vertex(int v, int index) {
    return lists.vertex(v, Objects.checkIndex(index, length(v)));
  }

  public int distance(int v, int index) {
    return lists.distance(v, Objects.checkIndex(index, length(v)));
  }

  /** The earliest vertex within {@code distance} of v, which may be v itself. */
  public int leastWithin(int v, int distance) {
    if (distance < 0) {
      throw new IllegalArgumentException("A distance cannot be negative, but is " + distance);
    }
    int index = length(v) - 1;
    while (lists.distance(v, index) > distance) {
      index--;
    }
    return lists.vertex(v, index);
  }

  /** The total length of all lists. */
  public long entries() {
    return lists.entries();
  }

  public Stats stats() {
    return stats;
  }
}
