package io.sccflow.flink.state;

import org.jspecify.annotations.Nullable;

/** The stored chunks of one graph. A chunk's bytes never change once they are put. */
public interface ChunkStore {
  byte @Nullable [] get(long key);

  void put(long key, byte[] chunk);

  void remove(long key);
}
