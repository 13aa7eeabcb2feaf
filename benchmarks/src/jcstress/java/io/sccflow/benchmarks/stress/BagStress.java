package io.sccflow.benchmarks.stress;

import io.sccflow.kernel.parallel.HashBag;
import io.sccflow.kernel.parallel.IntList;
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

/** Two threads fill a bag whose first chunk has one slot, so they race for slots and chunks. */
@JCStressTest
@Outcome(id = "6, 63", expect = Expect.ACCEPTABLE, desc = "Every element, once.")
@Outcome(expect = Expect.FORBIDDEN, desc = "An element was lost or doubled.")
@State
public class BagStress {
  private final HashBag bag = new HashBag(new Team(new Pool(1), new Tuning(1, 1, 64, 1)), 6);

  @Actor
  public void evens() {
    bag.insert(0);
    bag.insert(2);
    bag.insert(4);
  }

  @Actor
  public void odds() {
    bag.insert(1);
    bag.insert(3);
    bag.insert(5);
  }

  @Arbiter
  public void extract(II_Result result) {
    IntList elements = new IntList();
    bag.extractAll(elements);
    result.r1 = elements.size();
    for (int i = 0; i < elements.size(); i++) {
      result.r2 |= 1 << elements.get(i);
    }
  }
}
