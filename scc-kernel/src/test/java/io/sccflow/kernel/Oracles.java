package io.sccflow.kernel;

import io.sccflow.kernel.generate.Edges;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;

/** Answers from the raw edge list that share no code with the kernel. */
final class Oracles {
  private final int n;
  private final Graph<Integer, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);

  Oracles(Edges edges) {
    n = edges.vertices();
    IntStream.range(0, n).forEach(graph::addVertex);
    for (int e = 0; e < edges.count(); e++) {
      graph.addEdge(edges.sources()[e], edges.targets()[e]);
    }
  }

  static int[] labels(Components components) {
    return IntStream.range(0, components.vertexCount()).map(components::label).toArray();
  }

  /** Each list as vertex and distance, alternating. */
  static List<List<Integer>> lists(LeLists lists) {
    List<List<Integer>> all = new ArrayList<>();
    for (int v = 0; v < lists.vertexCount(); v++) {
      List<Integer> list = new ArrayList<>();
      for (int i = 0; i < lists.length(v); i++) {
        list.add(lists.vertex(v, i));
        list.add(lists.distance(v, i));
      }
      all.add(list);
    }
    return all;
  }

  Graph<Integer, DefaultEdge> graph() {
    return graph;
  }

  int[] strongLabels() {
    return lowest(new KosarajuStrongConnectivityInspector<>(graph).stronglyConnectedSets());
  }

  int[] weakLabels() {
    return lowest(new ConnectivityInspector<>(graph).connectedSets());
  }

  private int[] lowest(List<Set<Integer>> components) {
    int[] labels = new int[n];
    for (Set<Integer> component : components) {
      int lowest = Collections.min(component);
      component.forEach(v -> labels[v] = lowest);
    }
    return labels;
  }

  /** Cohen's sequential algorithm, in the form of {@link #lists}. */
  List<List<Integer>> leLists(long[] ranks) {
    List<List<Integer>> lists = new ArrayList<>();
    List<List<Integer>> neighbours = new ArrayList<>();
    for (int v = 0; v < n; v++) {
      lists.add(new ArrayList<>());
      neighbours.add(Graphs.neighborListOf(graph, v));
    }
    int[] nearest = new int[n];
    Arrays.fill(nearest, Integer.MAX_VALUE);
    for (int source :
        IntStream.range(0, n).boxed().sorted(Comparator.comparingLong(v -> ranks[v])).toList()) {
      nearest[source] = 0;
      Queue<Integer> queue = new ArrayDeque<>(List.of(source));
      while (!queue.isEmpty()) {
        int v = queue.remove();
        lists.get(v).addAll(0, List.of(source, nearest[v]));
        for (int u : neighbours.get(v)) {
          if (nearest[u] > nearest[v] + 1) {
            nearest[u] = nearest[v] + 1;
            queue.add(u);
          }
        }
      }
    }
    return lists;
  }
}
