package io.sccflow.kernel.parallel;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/**
 * An order of the vertices, cut into batches that grow geometrically. BGSS needs each batch to be a
 * random sample but ignores the order within it, so a batch lists its vertices by number: its
 * searches then sweep through memory instead of jumping about.
 */
public final class Batches {
  private final int[] vertices;
  private final int[] starts;

  private Batches(int[] vertices, int[] starts) {
    this.vertices = vertices;
    this.starts = starts;
  }

  /** Random batches of the {@code expected} vertices below n that are {@code wanted}. */
  public static Batches random(Team team, int n, int expected, double growth, IntPredicate wanted) {
    return of(
        team,
        n,
        expected,
        growth,
        v -> wanted.test(v) ? Hashing.below(Hashing.mix(v), expected) : -1);
  }

  /**
   * Batches by {@code position}, which is below {@code count} for exactly that many vertices and
   * negative for the rest.
   */
  public static Batches of(Team team, int n, int count, double growth, IntUnaryOperator position) {
    Ends ends = new Ends(count, growth);
    int[] vertices = team.scratch(count);
    int[] starts =
        Distribution.sort(
            team,
            n,
            ends.batches,
            (from, to, cursors) -> {
              for (int v = from; v < to; v++) {
                int at = position.applyAsInt(v);
                if (at >= 0) {
                  cursors[ends.batchOf(at)]++;
                }
              }
            },
            (from, to, cursors) -> {
              for (int v = from; v < to; v++) {
                int at = position.applyAsInt(v);
                if (at >= 0) {
                  vertices[cursors[ends.batchOf(at)]++] = v;
                }
              }
            });
    return new Batches(vertices, starts);
  }

  public int count() {
    return starts.length - 1;
  }

  public int size(int batch) {
    return starts[batch + 1] - starts[batch];
  }

  public int vertex(int batch, int index) {
    return vertices[starts[batch] + index];
  }

  /** Replaces the contents of {@code into} with the batch's vertices that are still wanted. */
  public void select(Team team, int batch, IntPredicate wanted, IntList into) {
    int base = starts[batch];
    Pack.into(
        team,
        size(batch),
        into,
        (from, to) -> {
          int count = 0;
          for (int i = from; i < to; i++) {
            count += wanted.test(vertices[base + i]) ? 1 : 0;
          }
          return count;
        },
        (from, to, out, start) -> {
          int at = start;
          for (int i = from; i < to; i++) {
            if (wanted.test(vertices[base + i])) {
              out[at++] = vertices[base + i];
            }
          }
        });
  }

  /** Where the batches end, with an index that finds a position's batch in about one step. */
  private static final class Ends {
    private final int[] ends;
    private final int batches;
    private final int shift;
    private final int[] firstBatch;

    Ends(int count, double growth) {
      IntList list = new IntList();
      double size = 1;
      for (long end = 0; end < count; size *= growth) {
        end = Math.min(count, end + (long) size);
        list.add((int) end);
      }
      batches = list.size();
      ends = Arrays.copyOf(list.array(), batches);
      shift = Math.max(0, 22 - Integer.numberOfLeadingZeros(count));
      firstBatch = new int[Team.blocks(count, 1 << shift)];
      int batch = 0;
      for (int i = 0; i < firstBatch.length; i++) {
        while (ends[batch] <= i << shift) {
          batch++;
        }
        firstBatch[i] = batch;
      }
    }

    int batchOf(int position) {
      int batch = firstBatch[position >>> shift];
      while (ends[batch] <= position) {
        batch++;
      }
      return batch;
    }
  }
}
