package io.sccflow.kernel.cc;

import io.sccflow.kernel.parallel.Atomics;

/**
 * Concurrent union-find with path splitting (Jayanti, Tarjan and Boix-Adserà, PODC 2019). A root is
 * linked under a lower root, so a parent never exceeds its child and a set's root is its lowest
 * vertex.
 *
 * <p>Only a root's entry needs a CAS. Any other entry is only ever replaced by an ancestor, so a
 * stale read or a lost write lengthens a path and nothing more.
 */
final class UnionFind {
  private UnionFind() {}

  static int find(int[] parent, int vertex) {
    int v = vertex;
    int up = parent[v];
    while (true) {
      int above = parent[up];
      if (above == up) {
        return up;
      }
      parent[v] = above;
      v = up;
      up = above;
    }
  }

  static void union(int[] parent, int first, int second) {
    int a = find(parent, first);
    int b = find(parent, second);
    while (a != b) {
      int high = Math.max(a, b);
      int low = Math.min(a, b);
      if (Atomics.cas(parent, high, high, low)) {
        return;
      }
      a = find(parent, high);
      b = find(parent, low);
    }
  }

  /**
   * Points the vertices straight at their roots and counts the roots among them. It writes only its
   * own range: splitting could undo another thread's finished entry.
   */
  static int flatten(int[] parent, int from, int to) {
    int roots = 0;
    for (int v = from; v < to; v++) {
      int root = parent[v];
      while (parent[root] != root) {
        root = parent[root];
      }
      parent[v] = root;
      roots += root == v ? 1 : 0;
    }
    return roots;
  }
}
