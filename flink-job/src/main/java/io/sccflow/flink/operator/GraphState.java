package io.sccflow.flink.operator;

import io.sccflow.flink.state.ChunkStore;
import io.sccflow.flink.state.Graphs;
import io.sccflow.flink.window.EventClock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * The operator's Flink state: each graph's chunks under its name as the key, and the event clock as
 * broadcast state, so that every subtask has it at any parallelism.
 */
final class GraphState implements ChunkStore {
  private static final String CHUNKS = "chunks";

  private final KeyedStateBackend<String> backend;
  private final MapState<Long, byte[]> chunks;
  private final BroadcastState<String, Long> clockState;

  GraphState(StateInitializationContext context, KeyedStateBackend<String> backend)
      throws Exception {
    this.backend = backend;
    chunks =
        context
            .getKeyedStateStore()
            .getMapState(
                new MapStateDescriptor<>(CHUNKS, LongSerializer.INSTANCE, new ChunkSerializer()));
    clockState =
        context
            .getOperatorStateStore()
            .getBroadcastState(
                new MapStateDescriptor<>(
                    "clock", StringSerializer.INSTANCE, LongSerializer.INSTANCE));
  }

  void restore(Graphs graphs, EventClock clock) throws Exception {
    Map<String, Long> stored = new HashMap<>();
    clockState.immutableEntries().forEach(entry -> stored.put(entry.getKey(), entry.getValue()));
    clock.restore(stored);
    List<String> names;
    try (Stream<String> keys = backend.getKeys(CHUNKS, VoidNamespace.INSTANCE)) {
      names = keys.distinct().toList();
    }
    names.forEach(name -> graphs.restore(name, select(name)));
  }

  void save(Graphs graphs, EventClock clock) throws Exception {
    graphs.save(this::select);
    clockState.putAll(clock.save());
  }

  @Override
  public byte @Nullable [] get(long key) {
    return unchecked(() -> chunks.get(key));
  }

  @Override
  public void put(long key, byte[] chunk) {
    unchecked(
        () -> {
          chunks.put(key, chunk);
          return chunk;
        });
  }

  @Override
  public void remove(long key) {
    unchecked(
        () -> {
          chunks.remove(key);
          return key;
        });
  }

  private ChunkStore select(String graph) {
    backend.setCurrentKey(graph);
    return this;
  }

  private static <T> T unchecked(Callable<T> access) {
    try {
      return access.call();
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new FlinkRuntimeException("the state backend failed", e);
    }
  }
}
