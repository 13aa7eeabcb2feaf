package io.sccflow.cli.deploy;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.state.CheckpointableKeyedStateBackend;
import org.apache.flink.runtime.state.OperatorStateBackend;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.StateBackendFactory;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;

/**
 * RocksDB, passing the {@link Tripwire} in and after each checkpoint that has results to commit.
 */
public final class TrippingBackend implements StateBackendFactory<StateBackend> {
  @Override
  public StateBackend createFromConfig(ReadableConfig settings, ClassLoader loader) {
    return new Wrapped(new EmbeddedRocksDBStateBackend().configure(settings, loader));
  }

  private record Wrapped(StateBackend real) implements StateBackend {
    @Override
    public OperatorStateBackend createOperatorStateBackend(
        OperatorStateBackendParameters parameters) throws Exception {
      OperatorStateBackend backend = real.createOperatorStateBackend(parameters);
      InvocationHandler handler =
          (proxy, method, arguments) -> {
            if (method.getName().equals("snapshot") && TrippingInterceptor.takeSent()) {
              checkpointing((Long) arguments[0], parameters.getEnv().getMainMailboxExecutor());
            }
            try {
              return method.invoke(backend, arguments);
            } catch (InvocationTargetException e) {
              throw e.getCause();
            }
          };
      return (OperatorStateBackend)
          Proxy.newProxyInstance(
              getClass().getClassLoader(), new Class<?>[] {OperatorStateBackend.class}, handler);
    }

    private static void checkpointing(long checkpoint, MailboxExecutor mailbox) {
      Tripwire.pass(Moment.MID_CHECKPOINT, 0, checkpoint);
      // Other threads finish the checkpoint, and the news of that queues behind this mail.
      mailbox.execute(() -> Tripwire.pass(Moment.BEFORE_COMMIT, 0, checkpoint), "tripwire");
    }

    @Override
    public <K> CheckpointableKeyedStateBackend<K> createKeyedStateBackend(
        KeyedStateBackendParameters<K> parameters) throws Exception {
      return real.createKeyedStateBackend(parameters);
    }

    @Override
    public boolean useManagedMemory() {
      return real.useManagedMemory();
    }

    @Override
    public boolean supportsNoClaimRestoreMode() {
      return real.supportsNoClaimRestoreMode();
    }

    @Override
    public boolean supportsSavepointFormat(SavepointFormatType format) {
      return real.supportsSavepointFormat(format);
    }
  }
}
