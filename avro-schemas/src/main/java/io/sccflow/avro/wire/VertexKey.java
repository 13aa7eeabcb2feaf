package io.sccflow.avro.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * The Kafka key of a label or an LE-list: the vertex id in UTF-8, behind the graph and a tab unless
 * the graph is {@code default} and the id holds no tab.
 *
 * @param graph the graph's name, which holds no tab
 * @param vertex the vertex id
 */
public record VertexKey(String graph, String vertex) {
  private static final String DEFAULT_GRAPH = "default";

  /** Reads a key. */
  public static VertexKey parse(byte[] key) {
    String text = new String(key, UTF_8);
    int tab = text.indexOf('\t');
    return tab < 0
        ? new VertexKey(DEFAULT_GRAPH, text)
        : new VertexKey(text.substring(0, tab), text.substring(tab + 1));
  }

  /** Returns the key as Kafka holds it. */
  public byte[] toBytes() {
    boolean bare = graph.equals(DEFAULT_GRAPH) && vertex.indexOf('\t') < 0;
    return (bare ? vertex : graph + '\t' + vertex).getBytes(UTF_8);
  }
}
