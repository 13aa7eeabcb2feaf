package io.sccflow.examples;

import io.sccflow.kernel.Components;
import io.sccflow.kernel.Digraph;
import io.sccflow.kernel.Kernel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds rings of traders in which high ratings lead from each to every other. A small ring that
 * nobody else rates highly may be vouching for itself.
 *
 * <p>Arguments: a file of {@code rater,rated,rating} lines with no header, and the least rating.
 */
public final class TrustRings {
  private static final int SHOWN = 10;

  private TrustRings() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 2) {
      throw new IllegalArgumentException("give a ratings file and the least rating");
    }
    Map<String, Integer> traders = new LinkedHashMap<>();
    Digraph trust = read(Path.of(args[0]), Integer.parseInt(args[1]), traders);
    Components rings;
    try (Kernel kernel = Kernel.withThreads(Runtime.getRuntime().availableProcessors())) {
      rings = kernel.strongComponents(trust);
    }
    Map<Integer, List<String>> members = new LinkedHashMap<>();
    Map<Integer, Integer> fromOutside = new HashMap<>();
    traders.forEach(
        (name, v) -> {
          members.computeIfAbsent(rings.label(v), label -> new ArrayList<>()).add(name);
          for (int i = 0; i < trust.inDegree(v); i++) {
            if (rings.label(trust.predecessor(v, i)) != rings.label(v)) {
              fromOutside.merge(rings.label(v), 1, Integer::sum);
            }
          }
        });
    members.entrySet().stream()
        .filter(ring -> ring.getValue().size() > 1)
        .sorted(Comparator.comparingInt(ring -> -ring.getValue().size()))
        .forEach(
            ring ->
                System.out.printf(
                    "%d traders, high ratings from outside: %d, %s%n",
                    ring.getValue().size(),
                    fromOutside.getOrDefault(ring.getKey(), 0),
                    ring.getValue().stream().limit(SHOWN).toList()));
  }

  private static Digraph read(Path file, int leastRating, Map<String, Integer> traders)
      throws IOException {
    Digraph.Builder trust = Digraph.builder();
    List<String> lines = Files.readAllLines(file);
    for (int i = 0; i < lines.size(); i++) {
      String[] fields = lines.get(i).split(",", -1);
      if (fields.length < 3 || !fields[2].matches("-?[0-9]{1,9}")) {
        throw new IOException(file + ", line " + (i + 1) + ": not rater,rated,rating");
      }
      if (Integer.parseInt(fields[2]) >= leastRating) {
        trust.add(
            traders.computeIfAbsent(fields[0], name -> traders.size()),
            traders.computeIfAbsent(fields[1], name -> traders.size()));
      }
    }
    return trust.build();
  }
}
