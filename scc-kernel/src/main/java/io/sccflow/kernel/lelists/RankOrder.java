package io.sccflow.kernel.lelists;

import io.sccflow.kernel.parallel.Distribution;
import io.sccflow.kernel.parallel.Team;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAccumulator;

/**
 * Sorts the vertices by rank, and ties by number. It is a stable radix sort from the highest bit in
 * which the ranks differ, so random ranks take two passes and the worst take seven.
 */
final class RankOrder {
  private static final int DIGIT_BITS = 10;
  private static final int INSERTION_LIMIT = 24;

  private RankOrder() {}

  /** For each vertex below n, how many come before it. */
  static int[] positions(Team team, int n, long[] ranks) {
    LongAccumulator differing = new LongAccumulator((a, b) -> a | b, 0);
    team.forRange(
        n, 1, (worker, from, to) -> differing.accumulate(differingBits(ranks, from, to, ranks[0])));
    int bits = n <= team.tuning().grain() ? 1 : DIGIT_BITS;
    int shift = shift(differing.get(), bits);
    long[] keys = new long[n];
    int[] vertices = team.scratch(n);
    int[] starts =
        Distribution.sort(
            team,
            n,
            1 << bits,
            (from, to, cursors) -> {
              for (int v = from; v < to; v++) {
                cursors[digit(ranks[v], shift, bits)]++;
              }
            },
            (from, to, cursors) -> {
              for (int v = from; v < to; v++) {
                int at = cursors[digit(ranks[v], shift, bits)]++;
                keys[at] = ranks[v];
                vertices[at] = v;
              }
            });
    int[] positions = team.scratch(n);
    team.forRange(
        1 << bits,
        1 + (n >>> bits),
        (worker, first, last) -> {
          for (int bucket = first; bucket < last; bucket++) {
            sort(team, keys, vertices, starts[bucket], starts[bucket + 1]);
            for (int i = starts[bucket]; i < starts[bucket + 1]; i++) {
              positions[vertices[i]] = i;
            }
          }
        });
    return positions;
  }

  private static void sort(Team team, long[] keys, int[] vertices, int from, int to) {
    if (to - from <= INSERTION_LIMIT) {
      insertionSort(keys, vertices, from, to);
      return;
    }
    team.checkCancelled();
    long differing = differingBits(keys, from, to, keys[from]);
    if (differing == 0) {
      return;
    }
    int bits = Math.min(14, 31 - Integer.numberOfLeadingZeros(to - from));
    int shift = shift(differing, bits);
    long[] oldKeys = Arrays.copyOfRange(keys, from, to);
    int[] oldVertices = Arrays.copyOfRange(vertices, from, to);
    int[] cursors = new int[(1 << bits) + 1];
    cursors[0] = from;
    for (long key : oldKeys) {
      cursors[digit(key, shift, bits) + 1]++;
    }
    for (int digit = 0; digit < 1 << bits; digit++) {
      cursors[digit + 1] += cursors[digit];
    }
    for (int i = 0; i < oldKeys.length; i++) {
      int at = cursors[digit(oldKeys[i], shift, bits)]++;
      keys[at] = oldKeys[i];
      vertices[at] = oldVertices[i];
    }
    for (int digit = 0, start = from; digit < 1 << bits; start = cursors[digit++]) {
      if (cursors[digit] - start > 1) {
        sort(team, keys, vertices, start, cursors[digit]);
      }
    }
  }

  private static void insertionSort(long[] keys, int[] vertices, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long key = keys[i];
      int vertex = vertices[i];
      int at = i;
      for (; at > from && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        vertices[at] = vertices[at - 1];
      }
      keys[at] = key;
      vertices[at] = vertex;
    }
  }

  private static long differingBits(long[] keys, int from, int to, long reference) {
    long differing = 0;
    for (int i = from; i < to; i++) {
      differing |= keys[i] ^ reference;
    }
    return differing;
  }

  private static int shift(long differing, int bits) {
    return Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(differing) - bits);
  }

  /** Flipping the sign bit makes unsigned digits follow the signed order. */
  private static int digit(long key, int shift, int bits) {
    return (int) ((key ^ Long.MIN_VALUE) >>> shift) & ((1 << bits) - 1);
  }
}
