package io.sccflow.kernel.lelists;

/**
 * Finished LE-lists. There are about n ln n entries, more than one array may hold, so each run of
 * {@code 2^pageBits} vertices has its own.
 *
 * @param ends where each vertex's entries end in its page; they start where the previous vertex's
 *     end, or at 0
 * @param pages entries by rising distance: the distance in the high half, the vertex in the low
 */
public record ListPages(int pageBits, int[] ends, long[][] pages, long entries) {
  public int length(int v) {
    return ends[v] - start(v);
  }

  public int vertex(int v, int index) {
    return (int) pages[v >>> pageBits][start(v) + index];
  }

  public int distance(int v, int index) {
    return (int) (pages[v >>> pageBits][start(v) + index] >>> 32);
  }

  private int start(int v) {
    return (v & ((1 << pageBits) - 1)) == 0 ? 0 : ends[v - 1];
  }
}
