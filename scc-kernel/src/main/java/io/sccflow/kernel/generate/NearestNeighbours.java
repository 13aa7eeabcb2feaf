package io.sccflow.kernel.generate;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Exact nearest neighbours of points in the plane, from a k-d tree. */
final class NearestNeighbours {
  private static final int LEAF = 12;

  /** The walks start in a square with this much area, in squared steps, for each point. */
  private static final double AREA_PER_POINT = 4;

  /** Coordinates by axis, in the tree's order: a range's middle element splits it. */
  private final double[][] axes;

  private final int[] ids;
  private double[] bestDistances = new double[0];
  private int[] best = new int[0];

  NearestNeighbours(double[] xs, double[] ys) {
    axes = new double[][] {xs.clone(), ys.clone()};
    ids = new int[xs.length];
    Arrays.setAll(ids, i -> i);
    split(0, ids.length, 0);
  }

  /** Points numbered along walks of Gaussian steps, which now and then cross. */
  static NearestNeighbours onRandomWalks(int points, int walks, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double side = Math.sqrt(AREA_PER_POINT * points);
    int length = (int) (((long) points + walks - 1) / walks);
    double[] xs = new double[points];
    double[] ys = new double[points];
    for (int i = 0; i < points; i++) {
      boolean starts = i % length == 0;
      xs[i] = starts ? random.nextDouble(side) : xs[i - 1] + random.nextGaussian();
      ys[i] = starts ? random.nextDouble(side) : ys[i - 1] + random.nextGaussian();
    }
    return new NearestNeighbours(xs, ys);
  }

  /** Sets edges {@code k * v} to {@code k * v + k - 1} to v's k nearest, nearest first. */
  void link(int k, Edges edges) {
    bestDistances = new double[k];
    best = new int[k];
    for (int point = 0; point < ids.length; point++) {
      Arrays.fill(bestDistances, Double.POSITIVE_INFINITY);
      search(point, 0, ids.length, 0);
      for (int i = 0; i < k; i++) {
        edges.set(ids[point] * k + i, ids[point], ids[best[i]]);
      }
    }
  }

  private void split(int from, int to, int axis) {
    if (to - from > LEAF) {
      int middle = (from + to) >>> 1;
      select(axes[axis], from, to - 1, middle);
      split(from, middle, 1 - axis);
      split(middle + 1, to, 1 - axis);
    }
  }

  /** Hoare's selection. */
  private void select(double[] keys, int first, int last, int wanted) {
    int low = first;
    int high = last;
    while (low < high) {
      double pivot = keys[wanted];
      int i = low;
      int j = high;
      while (i <= j) {
        while (keys[i] < pivot) {
          i++;
        }
        while (keys[j] > pivot) {
          j--;
        }
        if (i <= j) {
          swap(i++, j--);
        }
      }
      low = j < wanted ? i : low;
      high = wanted < i ? j : high;
    }
  }

  private void swap(int i, int j) {
    for (double[] axis : axes) {
      double coordinate = axis[i];
      axis[i] = axis[j];
      axis[j] = coordinate;
    }
    int id = ids[i];
    ids[i] = ids[j];
    ids[j] = id;
  }

  private void search(int point, int from, int to, int axis) {
    if (to - from <= LEAF) {
      for (int other = from; other < to; other++) {
        offer(point, other);
      }
      return;
    }
    int middle = (from + to) >>> 1;
    double gap = axes[axis][point] - axes[axis][middle];
    search(point, gap < 0 ? from : middle + 1, gap < 0 ? middle : to, 1 - axis);
    if (gap * gap < bestDistances[best.length - 1]) {
      offer(point, middle);
      search(point, gap < 0 ? middle + 1 : from, gap < 0 ? to : middle, 1 - axis);
    }
  }

  private void offer(int point, int other) {
    double dx = axes[0][point] - axes[0][other];
    double dy = axes[1][point] - axes[1][other];
    double distance = dx * dx + dy * dy;
    int at = best.length - 1;
    if (other == point || distance >= bestDistances[at]) {
      return;
    }
    for (; at > 0 && bestDistances[at - 1] > distance; at--) {
      bestDistances[at] = bestDistances[at - 1];
      best[at] = best[at - 1];
    }
    bestDistances[at] = distance;
    best[at] = other;
  }
}
