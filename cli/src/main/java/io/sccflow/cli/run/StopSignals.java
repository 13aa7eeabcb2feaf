package io.sccflow.cli.run;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Turns the first Ctrl-C or SIGTERM into a request to stop, and the second into an exit.
 *
 * <p>A shutdown hook will not do: Flink's own hooks run beside it, and delete the files that the
 * last savepoint needs. The JDK's signal class is reached by reflection because naming it draws a
 * compiler warning that cannot be suppressed.
 */
public final class StopSignals implements AutoCloseable {
  private final CompletableFuture<Void> stop;
  private final Method handle;
  private final Map<Object, Object> replaced = new HashMap<>();

  /** Completes {@code stop} on a signal, until closed. */
  public StopSignals(CompletableFuture<Void> stop) throws ReflectiveOperationException {
    this.stop = stop;
    Class<?> signalType = Class.forName("sun.misc.Signal");
    Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
    handle = signalType.getMethod("handle", signalType, handlerType);
    Runnable action = this::signalled;
    Object handler =
        MethodHandleProxies.asInterfaceInstance(
            handlerType,
            MethodHandles.dropArguments(
                MethodHandles.lookup().bind(action, "run", MethodType.methodType(void.class)),
                0,
                signalType));
    for (String name : List.of("INT", "TERM")) {
      Object signal = signalType.getConstructor(String.class).newInstance(name);
      replaced.put(signal, handle.invoke(null, signal, handler));
    }
  }

  private void signalled() {
    if (!stop.complete(null)) {
      System.exit(1);
    }
  }

  @Override
  public void close() throws ReflectiveOperationException {
    for (Map.Entry<Object, Object> entry : replaced.entrySet()) {
      handle.invoke(null, entry.getKey(), entry.getValue());
    }
  }
}
