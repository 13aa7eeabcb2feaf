package io.sccflow.cli.lifetime;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C, SIGTERM or an interrupt into a return from {@link #await}, and holds the JVM's exit
 * back until it is closed. Open it ahead of the resources that it protects.
 */
public final class UntilStopped implements AutoCloseable {
  private static final long CLEANUP_SECONDS = 60;

  private final CountDownLatch asked = new CountDownLatch(1);
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::holdExit, "sccflow-stop");

  public UntilStopped() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Waits to be stopped. An interrupt is spent on that, so that closing can block. */
  public void await() {
    try {
      asked.await();
    } catch (InterruptedException e) {
      // The caller's next step is to stop, which is all that the interrupt asked for.
    }
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The JVM is exiting, and the hook has just been released.
    }
  }

  private void holdExit() {
    asked.countDown();
    try {
      closed.await(CLEANUP_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
