package io.sccflow.kernel.graph;

import io.sccflow.kernel.parallel.Atomics;
import io.sccflow.kernel.parallel.Team;
import java.util.function.IntUnaryOperator;

/**
 * A partition of the vertices.
 *
 * @param lowest for each vertex, the lowest vertex of its part
 * @param count the number of parts
 */
public record Labels(int[] lowest, int count) {
  /**
   * Rewrites {@code parts} in place, so that it names each part by its lowest vertex.
   *
   * @param representative for a vertex, some member of its part, the same for all members; it is
   *     asked once, before that vertex's element changes
   */
  public static Labels byLowestVertex(Team team, int[] parts, IntUnaryOperator representative) {
    int[] lowest = team.scratch(parts.length);
    long count =
        team.sum(
            parts.length,
            1,
            (worker, from, to) -> {
              int representatives = 0;
              for (int v = from; v < to; v++) {
                parts[v] = representative.applyAsInt(v);
                lowest[v] = v;
                representatives += ((parts[v] ^ v) - 1) >>> 31;
              }
              return representatives;
            });
    team.forRange(
        parts.length,
        1,
        (worker, from, to) -> {
          for (int v = from; v < to; v++) {
            Atomics.lower(lowest, parts[v], v);
          }
        });
    team.forRange(
        parts.length,
        1,
        (worker, from, to) -> {
          for (int v = from; v < to; v++) {
            parts[v] = lowest[parts[v]];
          }
        });
    return new Labels(parts, (int) count);
  }
}
