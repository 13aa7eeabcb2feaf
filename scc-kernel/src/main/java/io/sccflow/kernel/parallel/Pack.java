package io.sccflow.kernel.parallel;

/** The parallel pack: count what each block yields, add up, then let each write its own part. */
public final class Pack {
  /** How many values a range of indices yields. */
  @FunctionalInterface
  public interface Counter {
    int count(int from, int to);
  }

  /** Writes the values of a range of indices from {@code start} on. */
  @FunctionalInterface
  public interface Writer {
    void write(int from, int to, int[] out, int start);
  }

  private Pack() {}

  /** Replaces the contents of {@code into} with the values that indices below size yield. */
  public static void into(Team team, int size, IntList into, Counter counter, Writer writer) {
    int block = team.tuning().grain() * 4;
    int blocks = Team.blocks(size, block);
    int[] starts = new int[blocks + 1];
    team.forEach(
        blocks,
        (worker, b) -> starts[b + 1] = counter.count(b * block, Math.min(size, (b + 1) * block)));
    for (int b = 0; b < blocks; b++) {
      starts[b + 1] += starts[b];
    }
    into.clear();
    into.resize(starts[blocks]);
    int[] out = into.array();
    team.forEach(
        blocks,
        (worker, b) -> {
          if (starts[b + 1] > starts[b]) {
            writer.write(b * block, Math.min(size, (b + 1) * block), out, starts[b]);
          }
        });
  }
}
