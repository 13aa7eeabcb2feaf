package io.sccflow.benchmarks.kernel;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;

/** Working memory as all the bytes that a job allocates, which no peak can exceed. */
final class Allocation {
  private Allocation() {}

  /** Collects first, which drops the scratch arrays that a kernel would otherwise reuse. */
  static long bytesOf(Runnable job) {
    System.gc();
    long before = allocated();
    job.run();
    return allocated() - before;
  }

  private static long allocated() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
  }
}
