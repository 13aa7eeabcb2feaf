package io.sccflow.cli.generate;

import io.sccflow.kernel.Digraph;
import io.sccflow.kernel.Kernel;
import io.sccflow.kernel.generate.Edges;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes the binary format of GBBS: n, m, the size in bytes, n + 1 offsets and m targets. */
final class GbbsWriter {
  private final OutputStream out;
  private final ByteBuffer buffer = ByteBuffer.allocate(64 << 10).order(ByteOrder.LITTLE_ENDIAN);

  private GbbsWriter(OutputStream out) {
    this.out = out;
  }

  static void write(Edges edges, OutputStream out) throws IOException {
    try (Kernel kernel = Kernel.withThreads(Runtime.getRuntime().availableProcessors())) {
      new GbbsWriter(out).write(edges.build(kernel));
    }
  }

  private void write(Digraph graph) throws IOException {
    long vertices = graph.vertexCount();
    long edges = graph.edgeCount();
    buffer.putLong(vertices).putLong(edges);
    buffer.putLong(Long.BYTES * (vertices + 4) + Integer.BYTES * edges).putLong(0);
    long offset = 0;
    for (int v = 0; v < vertices; v++) {
      offset += graph.outDegree(v);
      room().putLong(offset);
    }
    for (int v = 0; v < vertices; v++) {
      for (int i = 0; i < graph.outDegree(v); i++) {
        room().putInt(graph.successor(v, i));
      }
    }
    out.write(buffer.array(), 0, buffer.position());
  }

  private ByteBuffer room() throws IOException {
    if (buffer.remaining() < Long.BYTES) {
      out.write(buffer.array(), 0, buffer.position());
      buffer.clear();
    }
    return buffer;
  }
}
