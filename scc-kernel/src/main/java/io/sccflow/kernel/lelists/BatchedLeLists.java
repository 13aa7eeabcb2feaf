package io.sccflow.kernel.lelists;

import io.sccflow.kernel.graph.Graph;
import io.sccflow.kernel.graph.Undirected;
import io.sccflow.kernel.parallel.Batches;
import io.sccflow.kernel.parallel.IntList;
import io.sccflow.kernel.parallel.Team;
import java.util.Arrays;

/**
 * LE-lists by the algorithm of Blelloch, Gu, Shun and Sun (SPAA 2016). Sources are taken in rank
 * order, in growing batches. A search enters a vertex only where it is closer than every earlier
 * batch; what the sources of one batch find in excess of each other is filtered out at the end.
 * Expected work is O(m log n) under random ranks.
 */
public final class BatchedLeLists {
  private static final double BGSS_GROWTH = 1.5;

  /** The excess is (g − 1) ÷ ln g for growth g: 23% with the paper's, 14% with this. */
  private static final double AUTO_GROWTH = 1.3;

  /** A multi-source BFS does about this many times the work of separate searches. */
  private static final int MULTI_BFS_WORK_FACTOR = 4;

  private BatchedLeLists() {}

  /** The paper's form: each batch is one multi-source BFS. */
  public static ListPages bgss(Team team, Graph graph, long[] ranks) {
    return compute(team, graph, ranks, BGSS_GROWTH, Integer.MAX_VALUE);
  }

  /** Separate searches, except where a small batch or a wide search would leave threads idle. */
  public static ListPages auto(Team team, Graph graph, long[] ranks) {
    boolean large = graph.size() > (long) team.threads() * team.tuning().grain();
    int sharedBelow = large ? Team.blocks(team.threads(), MULTI_BFS_WORK_FACTOR) : 0;
    return compute(team, graph, ranks, AUTO_GROWTH, sharedBelow);
  }

  private static ListPages compute(
      Team team, Graph graph, long[] ranks, double growth, int sharedBelow) {
    team.meter().phase("order");
    int n = graph.n();
    int[] positions = RankOrder.positions(team, n, ranks);
    Batches batches = Batches.of(team, n, n, growth, v -> positions[v]);
    Candidates candidates = new Candidates(team, n);
    team.meter().phase("undirected");
    Undirected edges = Undirected.of(team, graph);
    SeparateBfs separate = new SeparateBfs(team, graph, edges, candidates);
    WideBfs wide = new WideBfs(team, graph, edges, candidates);
    MultiBfs shared = null;
    for (int batch = 0; batch < batches.count(); batch++) {
      if (batches.size(batch) < sharedBelow) {
        shared = shared == null ? new MultiBfs(team, graph, edges, candidates) : shared;
        shared.search(batches, batch);
      } else {
        for (int source : inRankOrder(separate.search(batches, batch), positions)) {
          wide.search(source);
        }
      }
      team.meter().phase("commit");
      candidates.commit();
    }
    team.meter().phase("filter");
    return candidates.filter(positions);
  }

  private static int[] inRankOrder(IntList sources, int[] positions) {
    return Arrays.stream(sources.array(), 0, sources.size())
        .mapToLong(v -> (long) positions[v] << 32 | v)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }
}
