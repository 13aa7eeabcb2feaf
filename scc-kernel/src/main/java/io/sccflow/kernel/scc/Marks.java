package io.sccflow.kernel.scc;

/**
 * What an SCC computation knows about a vertex, in one int.
 *
 * <ul>
 *   <li>0: not yet seen.
 *   <li>1 to 2^30 − 1: in an unfinished component of some {@link DepthFirst} search.
 *   <li>2^30 + r: <em>pending</em>; strongly connected with r, but the SCC may be larger.
 *   <li>~r: <em>finished</em>; r is the lowest vertex of the SCC.
 * </ul>
 */
final class Marks {
  static final int UNSEEN = 0;
  static final int PENDING = 1 << 30;

  private Marks() {}

  static boolean isPending(int mark) {
    return mark >= PENDING;
  }
}
