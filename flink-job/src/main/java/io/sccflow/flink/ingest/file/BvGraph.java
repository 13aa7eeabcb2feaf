package io.sccflow.flink.ingest.file;

import it.unimi.dsi.webgraph.BVGraph;
import it.unimi.dsi.webgraph.NodeIterator;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.function.Supplier;

/**
 * Reads WebGraph's compressed format, NAME.graph with NAME.properties, in one sequential pass that
 * needs no offsets file. An edge's position is its number, from 1.
 */
record BvGraph() implements FormatReader {
  private static final String GRAPH = ".graph";
  private static final String PROPERTIES = ".properties";

  /** The decoder allocates 4 KB for each list in the window, whose usual size is 7. */
  private static final int MAX_WINDOW = 1 << 12;

  /** WebGraph's tools take a base name, so that, or the properties' name, stands for the graph. */
  static Path graphFile(Path path) {
    String name = path.toString();
    if (Files.exists(path) && !name.endsWith(PROPERTIES)) {
      return path;
    }
    Path graph = Path.of(name.replaceFirst("\\.properties$", "") + GRAPH);
    return Files.isRegularFile(graph) ? graph : path;
  }

  static boolean hasProperties(InputFile file) {
    return file.location().endsWith(GRAPH) && Files.exists(Path.of(base(file) + PROPERTIES));
  }

  @Override
  public void read(Reading reading) throws IOException {
    InputFile file = reading.file();
    if (!hasProperties(file)) {
      throw file.refuse("a BV graph is NAME.graph with NAME.properties beside it");
    }
    Properties properties = new Properties();
    try (InputStream in = Files.newInputStream(Path.of(base(file) + PROPERTIES))) {
      properties.load(in);
    } catch (IllegalArgumentException e) {
      throw file.refuse("its properties cannot be read: " + e.getMessage());
    }
    long claimed = number(file, properties, "nodes");
    long edges = number(file, properties, "arcs");
    if (number(file, properties, "windowsize") > MAX_WINDOW || claimed > 8 * file.size()) {
      throw file.refuse("its properties claim a window or a vertex count that it cannot hold");
    }
    int vertices = reading.vertices(0, claimed, 0);
    BVGraph graph = decoding(file, () -> load(file));
    NodeIterator nodes = decoding(file, graph::nodeIterator);
    long edge = 0;
    for (int source = 0; source < vertices; source++) {
      int degree = decoding(file, () -> nodes.nextInt() < 0 ? 0 : nodes.outdegree());
      int[] successors = nodes.successorArray();
      for (int i = 0; i < degree; i++) {
        if (successors[i] < 0 || successors[i] >= vertices) {
          throw file.refuse("it is damaged at vertex " + source);
        }
        reading.edge(source, successors[i], false, ++edge);
      }
      if (source % 1024 == 0) {
        TimeSorter.stopIfInterrupted();
        reading.progress((long) ((double) source / vertices * (double) file.size()));
      }
    }
    MatrixMarket.checkCount(reading, edges, edge);
  }

  private static BVGraph load(InputFile file) {
    try {
      return BVGraph.loadOffline(base(file));
    } catch (IOException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }

  /** The decoder trusts its input: damage shows as any exception, or as one absurd allocation. */
  private static <T> T decoding(InputFile file, Supplier<T> step) {
    try {
      return step.get();
    } catch (RuntimeException | OutOfMemoryError | AssertionError e) {
      throw file.refuse("it is damaged, or not the BV graph that its properties describe: " + e);
    }
  }

  private static long number(InputFile file, Properties properties, String key) {
    String value = properties.getProperty(key, "").strip();
    if (!value.matches("\\d{1,18}")) {
      throw file.refuse("its properties give no number for " + key);
    }
    return Long.parseLong(value);
  }

  private static String base(InputFile file) {
    return file.location().substring(0, file.location().length() - GRAPH.length());
  }
}
