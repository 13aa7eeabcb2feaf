package io.sccflow.kernel.parallel;

/** The kernel's source of randomness: a hash needs no state that threads would have to share. */
public final class Hashing {
  private Hashing() {}

  /** One step of SplitMix64, a bijection. */
  public static long mix(long value) {
    long z = value + 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Maps the high half of a hash evenly onto {@code 0..bound-1}. */
  public static int below(long hash, int bound) {
    return (int) (((hash >>> 32) * bound) >>> 32);
  }
}
