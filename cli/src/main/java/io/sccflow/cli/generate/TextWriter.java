package io.sccflow.cli.generate;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sccflow.avro.Op;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;

/** Writes edges or updates as TSV or JSON lines. Its ids need no quoting or escaping. */
final class TextWriter {
  private static final int PAGES_ON_A_HOST = 1000;

  private final OutputStream out;
  private final boolean json;
  private final boolean urls;
  private final StringBuilder line = new StringBuilder();

  TextWriter(OutputStream out, boolean json, boolean urls) {
    this.out = out;
    this.json = json;
    this.urls = urls;
  }

  void edge(int source, int target) throws IOException {
    ends(source, target);
    endLine();
  }

  void header(boolean graphs) throws IOException {
    if (!json) {
      line.append("source\ttarget\top\ttime").append(graphs ? "\tgraph" : "");
      endLine();
    }
  }

  /** A negative graph is the default one. */
  void update(int graph, Op op, int source, int target, long millis) throws IOException {
    ends(source, target);
    if (json) {
      line.append(",\"op\":\"").append(op).append("\",\"timestamp\":").append(millis);
      line.append(graph < 0 ? "" : ",\"graph\":\"g" + graph + "\"");
    } else {
      // Seconds, since small milliseconds would be read as seconds.
      line.append('\t').append(op).append('\t').append(BigDecimal.valueOf(millis, 3));
      line.append(graph < 0 ? "" : "\tg" + graph);
    }
    endLine();
  }

  private void ends(int source, int target) {
    line.append(json ? "{\"source\":\"" : "");
    id(source);
    line.append(json ? "\",\"target\":\"" : "\t");
    id(target);
    line.append(json ? "\"" : "");
  }

  private void id(int vertex) {
    if (urls) {
      line.append("https://www.site").append(vertex / PAGES_ON_A_HOST);
      line.append(".example.org/articles/archive/").append(vertex).append(".html");
    } else {
      line.append(vertex);
    }
  }

  private void endLine() throws IOException {
    out.write(line.append(json ? "}\n" : "\n").toString().getBytes(US_ASCII));
    line.setLength(0);
  }
}
