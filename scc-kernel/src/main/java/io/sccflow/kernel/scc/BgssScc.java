package io.sccflow.kernel.scc;

import io.sccflow.kernel.graph.Graph;
import io.sccflow.kernel.graph.Labels;
import io.sccflow.kernel.parallel.Batches;
import io.sccflow.kernel.parallel.Bits;
import io.sccflow.kernel.parallel.HashBag;
import io.sccflow.kernel.parallel.Hashing;
import io.sccflow.kernel.parallel.IntList;
import io.sccflow.kernel.parallel.PairTable;
import io.sccflow.kernel.parallel.PerWorker;
import io.sccflow.kernel.parallel.Team;
import io.sccflow.kernel.reach.MultiReach;
import io.sccflow.kernel.reach.SingleReach;

/**
 * The SCC algorithm of Blelloch, Gu, Shun and Sun (SPAA 2016) on the reachability searches of Wang,
 * Dong, Gu and Sun (SIGMOD 2023, Algorithm 1 and section 4). Expected work is O(m log n).
 *
 * <p>Growing batches of random sources are searched forwards and backwards. A vertex that one
 * source finds both ways is in that source's SCC. Two vertices that different sources find are in
 * different SCCs, so they get different signatures and later searches skip the edges between them.
 */
public final class BgssScc {
  private static final double BATCH_GROWTH = 1.5;

  private final Team team;
  private final Graph graph;
  private final int n;

  /**
   * For a finished vertex, {@code ~r} where r is a vertex that stands for its SCC. For any other,
   * its signature, which is never negative. Colliding signatures cost work, not correctness.
   */
  private final int[] labels;

  private final HashBag bag;
  private int unfinished;

  private BgssScc(Team team, Graph graph, HashBag bag, int[] labels) {
    this.team = team;
    this.graph = graph;
    this.n = graph.n();
    this.labels = labels;
    this.bag = bag;
  }

  public static Labels compute(Team team, Graph graph) {
    team.meter().phase("allocate");
    int n = graph.n();
    Team.Both<HashBag, int[]> made = team.allocate(n, () -> new HashBag(team, n), () -> new int[n]);
    return new BgssScc(team, graph, made.first(), made.second()).run();
  }

  /** Completes labels in which some whole SCCs are finished and all other vertices have 0. */
  static Labels finish(Team team, Graph graph, int[] labels) {
    return new BgssScc(team, graph, new HashBag(team, graph.n()), labels).run();
  }

  private Labels run() {
    trim();
    findFirstScc();
    searchBatches();
    return labelByLowestVertex();
  }

  private void trim() {
    team.meter().phase("trim");
    unfinished =
        (int)
            team.sum(
                n,
                1,
                (worker, from, to) -> {
                  int left = 0;
                  for (int v = from; v < to; v++) {
                    if (graph.out().isDeadEnd(v) || graph.in().isDeadEnd(v)) {
                      labels[v] = ~v;
                    } else if (labels[v] >= 0) {
                      left++;
                    }
                  }
                  return left;
                });
  }

  private void findFirstScc() {
    if (unfinished == 0) {
      return;
    }
    team.meter().phase("first SCC");
    int source = Pivot.choose(graph, labels);
    Bits forward = SingleReach.from(team, bag, graph, source).finish();
    Bits backward = SingleReach.from(team, bag, graph.transpose(), source).finish();
    unfinished -=
        (int)
            team.sum(
                n,
                1,
                (worker, from, to) -> {
                  int finished = 0;
                  for (int v = from; v < to; v++) {
                    int sides = (forward.get(v) ? 1 : 0) | (backward.get(v) ? 2 : 0);
                    if (labels[v] >= 0) {
                      labels[v] = sides == 3 ? ~source : sides;
                      finished += sides == 3 ? 1 : 0;
                    }
                  }
                  return finished;
                });
  }

  private void searchBatches() {
    if (unfinished == 0) {
      return;
    }
    team.meter().phase("allocate");
    Team.Both<MultiReach, MultiReach> made =
        team.allocate(
            n,
            () -> new MultiReach(team, bag, graph, labels),
            () -> new MultiReach(team, bag, graph.transpose(), labels));
    MultiReach forward = made.first();
    MultiReach backward = made.second();
    team.meter().phase("batches");
    Batches batches = Batches.random(team, n, unfinished, BATCH_GROWTH, v -> labels[v] >= 0);
    IntList sources = new IntList();
    PerWorker<Signer> signers =
        new PerWorker<>(team, () -> new Signer(forward.pairs(), backward.pairs()));
    for (int batch = 0; batch < batches.count() && unfinished > 0; batch++) {
      team.meter().phase("batches");
      batches.select(team, batch, v -> labels[v] >= 0, sources);
      if (sources.size() == 0) {
        continue;
      }
      team.meter().phase("table");
      prepare(forward.pairs());
      prepare(backward.pairs());
      team.meter().phase("multi-search");
      forward.search(sources);
      backward.search(sources);
      team.meter().phase("label");
      unfinished -=
          (int)
              forward
                  .pairs()
                  .sumOverHeld(
                      backward.pairs(), (worker, from, to) -> signers.get(worker).sign(from, to));
    }
  }

  /** The paper's size, but for hashed pairs alone and with room to keep their probes short. */
  private void prepare(PairTable pairs) {
    long hashed = pairs.clear();
    pairs.resize(Math.max(unfinished / 32, 3 * hashed));
  }

  private Labels labelByLowestVertex() {
    team.meter().phase("label");
    return Labels.byLowestVertex(team, labels, v -> ~labels[v]);
  }

  /** Turns what a batch found into new labels. */
  private final class Signer {
    private final PairTable forward;
    private final PairTable backward;
    private final IntList reachedFrom = new IntList();
    private final IntList reaches = new IntList();

    Signer(PairTable forward, PairTable backward) {
      this.forward = forward;
      this.backward = backward;
    }

    /** Returns how many of the vertices it finished. */
    int sign(int from, int to) {
      int finished = 0;
      for (int v = from; v < to; v++) {
        if (forward.holds(v) || backward.holds(v)) {
          forward.sources(v, reachedFrom);
          backward.sources(v, reaches);
          int shared = highestShared();
          labels[v] = shared >= 0 ? ~shared : signature(labels[v]);
          finished += shared >= 0 ? 1 : 0;
        }
      }
      return finished;
    }

    private int highestShared() {
      int highest = -1;
      for (int i = 0; i < reachedFrom.size(); i++) {
        int source = reachedFrom.get(i);
        for (int j = 0; j < reaches.size() && source > highest; j++) {
          if (reaches.get(j) == source) {
            highest = source;
          }
        }
      }
      return highest;
    }

    /** A sum, because the vertices of one SCC list the same sources in different orders. */
    private int signature(int previous) {
      long hash = previous * 0x9e3779b97f4a7c15L;
      for (int i = 0; i < reachedFrom.size(); i++) {
        hash += Hashing.mix(reachedFrom.get(i));
      }
      for (int i = 0; i < reaches.size(); i++) {
        hash += Hashing.mix(~reaches.get(i));
      }
      return (int) (hash >>> 33);
    }
  }
}
