package io.sccflow.benchmarks.stress;

import io.sccflow.kernel.parallel.Bits;
import io.sccflow.kernel.parallel.IntList;
import io.sccflow.kernel.parallel.PairTable;
import io.sccflow.kernel.parallel.Pool;
import io.sccflow.kernel.parallel.Team;
import io.sccflow.kernel.parallel.Tuning;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Races on one vertex of a pair table. */
public final class TableStress {
  private TableStress() {}

  private static PairTable table() {
    PairTable table = new PairTable(new Team(new Pool(1), Tuning.DEFAULT), 1);
    table.resize(4);
    return table;
  }

  private static int sourceCount(PairTable table) {
    IntList sources = new IntList();
    table.sources(0, sources);
    return sources.size();
  }

  /** Both threads offer the same two pairs, in opposite orders. */
  @JCStressTest
  @Outcome(id = "2, 2", expect = Expect.ACCEPTABLE, desc = "Each pair added once, and listed.")
  @Outcome(expect = Expect.FORBIDDEN, desc = "A pair was lost or doubled.")
  @State
  public static class EachPairOnce {
    private final PairTable table = table();
    private int first;
    private int second;

    private int offer(int source) {
      return table.insert(0, source) >= 0 ? 1 : 0;
    }

    @Actor
    public void rising() {
      first = offer(1) + offer(2);
    }

    @Actor
    public void falling() {
      second = offer(2) + offer(1);
    }

    @Arbiter
    public void count(II_Result result) {
      result.r1 = first + second;
      result.r2 = sourceCount(table);
    }
  }

  /** A waiting vertex gains a source just as it is expanded, as in multi-reachability. */
  @JCStressTest
  @Outcome(id = "false, false", expect = Expect.FORBIDDEN, desc = "The new source is stranded.")
  @Outcome(expect = Expect.ACCEPTABLE, desc = "The expander sees it, or the vertex waits again.")
  @State
  public static class NoSourceStranded {
    private final PairTable table = table();
    private final Bits waiting = new Bits(1);

    public NoSourceStranded() {
      table.insert(0, 1);
      waiting.claim(0);
    }

    @Actor
    public void gain(ZZ_Result result) {
      table.insert(0, 2);
      result.r1 = waiting.claim(0);
    }

    @Actor
    public void expand(ZZ_Result result) {
      waiting.release(0);
      result.r2 = sourceCount(table) == 2;
    }
  }
}
