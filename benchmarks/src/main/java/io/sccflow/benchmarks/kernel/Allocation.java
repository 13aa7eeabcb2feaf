package io.sccflow.benchmarks.kernel;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Working memory as all the bytes that a job allocates, which no peak can exceed. */
final class Allocation {
  private Allocation() {}

  /**
   * The job, recording the most that a run of it allocates. Collect before a run: that drops the
   * scratch arrays which a kernel would otherwise reuse.
   */
  static <T> Supplier<T> counted(Supplier<T> job, AtomicLong most) {
    return () -> {
      long before = allocated();
      T result = job.get();
      most.accumulateAndGet(allocated() - before, Math::max);
      return result;
    };
  }

  private static long allocated() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
  }
}
