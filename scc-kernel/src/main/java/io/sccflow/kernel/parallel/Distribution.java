package io.sccflow.kernel.parallel;

/** A stable parallel counting sort of indices into a modest number of buckets. */
public final class Distribution {
  /**
   * A pass over a range of indices. It increments {@code cursors[bucket]} for each index that it
   * keeps; when placing, the value before the increment is where that index goes.
   */
  @FunctionalInterface
  public interface Pass {
    void run(int from, int to, int[] cursors);
  }

  private static final int MAX_BLOCKS = 512;

  private Distribution() {}

  /** Runs both passes; returns where each bucket starts, and the total as a last element. */
  public static int[] sort(Team team, int size, int buckets, Pass count, Pass place) {
    int least = Math.max(team.tuning().grain(), buckets) * 8;
    int block = Math.max(least, Team.blocks(size, MAX_BLOCKS));
    int[][] cursors = new int[Team.blocks(size, block)][];
    team.forEach(
        cursors.length,
        (worker, b) -> {
          cursors[b] = new int[buckets];
          count.run(b * block, end(b, block, size), cursors[b]);
        });
    int[] starts = new int[buckets + 1];
    int total = 0;
    for (int bucket = 0; bucket < buckets; bucket++) {
      for (int[] cursor : cursors) {
        int counted = cursor[bucket];
        cursor[bucket] = total;
        total += counted;
      }
      starts[bucket + 1] = total;
    }
    team.forEach(
        cursors.length, (worker, b) -> place.run(b * block, end(b, block, size), cursors[b]));
    return starts;
  }

  private static int end(int b, int block, int size) {
    return (int) Math.min(size, (b + 1L) * block);
  }
}
