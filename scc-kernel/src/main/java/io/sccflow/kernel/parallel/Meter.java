package io.sccflow.kernel.parallel;

import java.util.ArrayList;
import java.util.List;

/** What one analysis did, by phase. Only the analysis's own thread calls it. */
public final class Meter {
  /** The running totals of one phase. */
  public static final class Tally {
    public final String name;
    public long nanos;
    public long parallelNanos;
    public long rounds;
    public long edges;
    public long tableGrowths;

    private Tally(String name) {
      this.name = name;
    }
  }

  private final List<Tally> tallies = new ArrayList<>();
  private Tally current = new Tally("");
  private long since;

  /** Charges what follows to the named phase, which may have run before. */
  public void phase(String name) {
    lap();
    for (Tally tally : tallies) {
      if (tally.name.equals(name)) {
        current = tally;
        return;
      }
    }
    current = new Tally(name);
    tallies.add(current);
  }

  public void round() {
    current.rounds++;
  }

  public void edges(long visited) {
    current.edges += visited;
  }

  void tableGrew() {
    current.tableGrowths++;
  }

  void parallel(long nanos) {
    current.parallelNanos += nanos;
  }

  /** The phases so far, in the order they first ran. */
  public List<Tally> tallies() {
    lap();
    return tallies;
  }

  private void lap() {
    long now = System.nanoTime();
    current.nanos += now - since;
    since = now;
  }
}
