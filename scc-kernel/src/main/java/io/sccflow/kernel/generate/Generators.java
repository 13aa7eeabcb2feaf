package io.sccflow.kernel.generate;

import java.util.SplittableRandom;

/** Synthetic graphs. Equal arguments give equal edges. */
public final class Generators {
  /** R-MAT's quadrant probabilities 0.57, 0.19, 0.19 and 0.05, cumulative, out of 2^16. */
  private static final int A = 37_356;

  private static final int AB = 49_807;
  private static final int ABC = 62_259;

  private Generators() {}

  /** A power-law graph of 2^scale vertices and {@code degree} edges for each, ids shuffled. */
  public static Edges rmat(int scale, int degree, long seed) {
    require(scale >= 0 && scale < 32, "scale must be from 0 to 31, but is " + scale);
    Edges edges = Edges.allocate(1L << scale, (1L << scale) * degree);
    SplittableRandom random = new SplittableRandom(seed);
    for (int e = 0; e < edges.count(); e++) {
      int source = 0;
      int target = 0;
      long bits = 0;
      for (int level = 0; level < scale; level++) {
        bits = level % 4 == 0 ? random.nextLong() : bits >>> 16;
        int draw = (int) bits & 0xffff;
        int lower = (AB - 1 - draw) >>> 31;
        source = (source << 1) | lower;
        target = (target << 1) | (((A - 1 - draw) >>> 31) ^ lower ^ ((ABC - 1 - draw) >>> 31));
      }
      edges.set(e, source, target);
    }
    return edges.shuffled(random.nextLong());
  }

  /** Points on {@code walks} random walks in the plane, each linked to its k nearest. */
  public static Edges knn(int points, int walks, int k, long seed) {
    require(walks >= 1, "walks must be at least 1, but is " + walks);
    require(
        k >= 0 && k < points, "k must be from 0 to below the " + points + " points, but is " + k);
    Edges edges = Edges.allocate(points, (long) points * k);
    if (k > 0) {
      NearestNeighbours.onRandomWalks(points, walks, seed).link(k, edges);
    }
    return edges;
  }

  /** A lattice that wraps around, with each of a vertex's four arcs kept with probability p. */
  public static Edges torus(int rows, int columns, double p, long seed) {
    require(rows >= 1 && columns >= 1, "rows and columns must be at least 1");
    require(p >= 0 && p <= 1, "p must be from 0 to 1, but is " + p);
    long n = (long) rows * columns;
    Edges edges = Edges.allocate(n, 4 * n);
    SplittableRandom random = new SplittableRandom(seed);
    int count = 0;
    for (int v = 0; v < n; v++) {
      int row = v / columns;
      int column = v % columns;
      for (int arc = 0; arc < 4; arc++) {
        if (random.nextDouble() < p) {
          int step = arc % 2 == 0 ? 1 : -1;
          int target =
              arc < 2
                  ? row * columns + Math.floorMod(column + step, columns)
                  : Math.floorMod(row + step, rows) * columns + column;
          edges.set(count++, v, target);
        }
      }
    }
    return new Edges((int) n, edges.sources(), edges.targets(), count);
  }

  /** 0 → 1 → … → n − 1. */
  public static Edges path(int n) {
    Edges edges = Edges.allocate(n, Math.max(0, n - 1));
    for (int v = 0; v < edges.count(); v++) {
      edges.set(v, v, v + 1);
    }
    return edges;
  }

  /** A path and the edge that closes it. */
  public static Edges cycle(int n) {
    Edges edges = Edges.allocate(n, n);
    for (int v = 0; v < n; v++) {
      edges.set(v, v, (v + 1) % n);
    }
    return edges;
  }

  /** Vertex 0 joined to every other, both ways. */
  public static Edges star(int n) {
    Edges edges = Edges.allocate(n, 2L * Math.max(0, n - 1));
    for (int v = 1; v < n; v++) {
      edges.set(2 * v - 2, 0, v);
      edges.set(2 * v - 1, v, 0);
    }
    return edges;
  }

  /** 0 ⇄ 1 → 2 ⇄ 3 → …: as many SCCs as can lie in a row that no trim shortens. */
  public static Edges twoCycleChain(int n) {
    int forward = Math.max(0, n - 1);
    Edges edges = Edges.allocate(n, (long) forward + n / 2);
    for (int v = 0; v < forward; v++) {
      edges.set(v, v, v + 1);
    }
    for (int pair = 0; pair < n / 2; pair++) {
      edges.set(forward + pair, 2 * pair + 1, 2 * pair);
    }
    return edges;
  }

  /** Random edges that all follow one hidden order of the vertices. */
  public static Edges dag(int n, int count, long seed) {
    require(n >= 2 || count == 0, "an edge of a DAG needs at least 2 vertices");
    Edges edges = Edges.allocate(n, count);
    SplittableRandom random = new SplittableRandom(seed);
    for (int e = 0; e < count; e++) {
      int first = random.nextInt(n);
      int second = (first + 1 + random.nextInt(n - 1)) % n;
      edges.set(e, Math.min(first, second), Math.max(first, second));
    }
    return edges.shuffled(random.nextLong());
  }

  /** Edges whose ends are uniform and independent. */
  public static Edges random(int n, int count, long seed) {
    require(n >= 1 || count == 0, "an edge needs at least 1 vertex");
    Edges edges = Edges.allocate(n, count);
    SplittableRandom random = new SplittableRandom(seed);
    for (int e = 0; e < count; e++) {
      edges.set(e, random.nextInt(n), random.nextInt(n));
    }
    return edges;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
