package io.sccflow.kernel.parallel;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One parallel loop: workers claim its blocks from a counter. The countdown of unfinished blocks
 * makes everything a block wrote visible to the caller once {@link #await} returns.
 */
final class Loop {
  private final Team team;
  private final int size;
  private final int blockSize;
  private final int blocks;
  private final Team.Body body;
  private final Thread caller = Thread.currentThread();
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicInteger unfinished;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  Loop(Team team, int size, int blockSize, Team.Body body) {
    this.team = team;
    this.size = size;
    this.blockSize = blockSize;
    this.blocks = Team.blocks(size, blockSize);
    this.body = body;
    this.unfinished = new AtomicInteger(blocks);
  }

  int blocks() {
    return blocks;
  }

  /** Runs blocks until none is unclaimed. After a failure the rest are only counted off. */
  void work(int worker) {
    int done = 0;
    for (int block = next.getAndIncrement(); block < blocks; block = next.getAndIncrement()) {
      if (failure.get() == null) {
        try {
          team.checkCancelled();
          int from = block * blockSize;
          body.run(worker, from, from + Math.min(blockSize, size - from));
        } catch (RuntimeException | Error e) {
          failure.compareAndSet(null, e);
        }
      }
      done++;
    }
    if (done > 0 && unfinished.addAndGet(-done) == 0 && worker != 0) {
      LockSupport.unpark(caller);
    }
  }

  /** Waits for every block, even when interrupted: they write to arrays that will be reused. */
  void await() {
    long start = System.nanoTime();
    while (unfinished.get() > 0) {
      if (System.nanoTime() - start < Pool.SPIN_NANOS) {
        Thread.onSpinWait();
      } else {
        LockSupport.park(this);
      }
    }
    Throwable thrown = failure.get();
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
  }
}
