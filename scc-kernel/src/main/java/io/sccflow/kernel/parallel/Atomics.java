package io.sccflow.kernel.parallel;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Sequentially consistent operations on the elements of plain arrays. */
public final class Atomics {
  private static final VarHandle INTS = MethodHandles.arrayElementVarHandle(int[].class);
  private static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);

  private Atomics() {}

  public static int get(int[] array, int index) {
    return (int) INTS.getVolatile(array, index);
  }

  public static long get(long[] array, int index) {
    return (long) LONGS.getVolatile(array, index);
  }

  public static boolean cas(int[] array, int index, int expected, int value) {
    return INTS.compareAndSet(array, index, expected, value);
  }

  public static boolean cas(long[] array, int index, long expected, long value) {
    return LONGS.compareAndSet(array, index, expected, value);
  }

  /** Adds to an element and returns what it held before. */
  public static int getAndAdd(int[] array, int index, int delta) {
    return (int) INTS.getAndAdd(array, index, delta);
  }

  /** Lowers an element to {@code value}, and says whether it was higher. */
  public static boolean lower(int[] array, int index, int value) {
    for (int seen = array[index]; value < seen; seen = get(array, index)) {
      if (cas(array, index, seen, value)) {
        return true;
      }
    }
    return false;
  }
}
