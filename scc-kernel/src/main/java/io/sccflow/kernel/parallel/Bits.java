package io.sccflow.kernel.parallel;

/** A set of vertices, one bit each, so that it stays in the cache where a label array would not. */
public final class Bits {
  private final long[] words;

  public Bits(int size) {
    words = new long[Team.blocks(size, Long.SIZE)];
  }

  /** Bit {@code v % 64} of word {@code v / 64} is vertex v. For loops that own whole words. */
  public long[] words() {
    return words;
  }

  /** A plain read, which may miss a concurrent change. */
  public boolean get(int v) {
    return (words[v >>> 6] & (1L << v)) != 0;
  }

  /** Adds v, and is true for exactly one of the threads that try. */
  public boolean claim(int v) {
    long bit = 1L << v;
    for (long word = Atomics.get(words, v >>> 6);
        (word & bit) == 0;
        word = Atomics.get(words, v >>> 6)) {
      if (Atomics.cas(words, v >>> 6, word, word | bit)) {
        return true;
      }
    }
    return false;
  }

  /** Removes v atomically. */
  public void release(int v) {
    long bit = 1L << v;
    long word = Atomics.get(words, v >>> 6);
    while ((word & bit) != 0 && !Atomics.cas(words, v >>> 6, word, word & ~bit)) {
      word = Atomics.get(words, v >>> 6);
    }
  }

  /** Keeps only the members that are in {@code other} too. Not for concurrent use. */
  public void retain(Bits other) {
    for (int i = 0; i < words.length; i++) {
      words[i] &= other.words[i];
    }
  }

  /** The lowest member; there must be one. */
  public int lowest() {
    int i = 0;
    while (words[i] == 0) {
      i++;
    }
    return (i << 6) + Long.numberOfTrailingZeros(words[i]);
  }

  /** Replaces the contents of {@code into} with the members, in rising order. */
  public void list(Team team, IntList into) {
    Pack.into(
        team,
        words.length,
        into,
        (from, to) -> {
          int count = 0;
          for (int i = from; i < to; i++) {
            count += Long.bitCount(words[i]);
          }
          return count;
        },
        (from, to, out, start) -> {
          int at = start;
          for (int i = from; i < to; i++) {
            for (long word = words[i]; word != 0; word &= word - 1) {
              out[at++] = (i << 6) + Long.numberOfTrailingZeros(word);
            }
          }
        });
  }
}
