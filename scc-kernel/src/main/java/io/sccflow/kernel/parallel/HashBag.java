package io.sccflow.kernel.parallel;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/**
 * The parallel hash bag of Wang, Dong, Gu and Sun (SIGMOD 2023, section 3.3): an unordered set of
 * non-negative ints that any thread may add to, and that lists s elements in O(s) work.
 *
 * <p>One array is cut into doubling chunks. An insert takes a random slot of the current chunk and
 * probes linearly. A sample of the inserts is counted, and when it says that the chunk is half
 * full, later inserts move to the next. Nothing is copied. The last chunk alone can hold the whole
 * capacity, so no insert fails.
 *
 * <p>Callers keep duplicates out. Inserts may run together, but not with any other method.
 */
public final class HashBag {
  private static final int SAMPLES = 50;
  private static final int MAX_PROBES = 256;

  /** Runs of this many bits' worth of elements stay together, which keeps a frontier local. */
  private static final int GROUP_BITS = 3;

  /** Zero for an empty slot, otherwise the element plus one. */
  private final int[] slots;

  /** Chunk c is {@code bounds[c]} to {@code bounds[c + 1] - 1}. */
  private final int[] bounds;

  private final int[] samples;
  private final int lastChunk;
  private final AtomicInteger current = new AtomicInteger();
  private final Team team;

  /** Changes with each extraction, so that an unlucky placement does not repeat. */
  private long salt;

  /** A bag for at most {@code capacity} elements at a time, up to 2^30. */
  public HashBag(Team team, int capacity) {
    this.team = team;
    IntList ends = new IntList();
    ends.add(0);
    int end = 0;
    for (long size = team.tuning().firstChunk(); end + size <= capacity / 2; size *= 2) {
      end += (int) size;
      ends.add(end);
    }
    ends.add(end + capacity + capacity / 4 + 1);
    bounds = Arrays.copyOf(ends.array(), ends.size());
    lastChunk = bounds.length - 2;
    samples = new int[lastChunk + 1];
    slots = team.zeroed(bounds[lastChunk + 1]);
  }

  public void insert(int element) {
    long hash = Hashing.mix((element >>> GROUP_BITS) + salt);
    int chunk = current.get();
    while (!insertInto(chunk, element, hash)) {
      current.compareAndSet(chunk, chunk + 1);
      chunk = current.get();
    }
  }

  private boolean insertInto(int chunk, int element, long hash) {
    int start = bounds[chunk];
    int size = bounds[chunk + 1] - start;
    boolean last = chunk == lastChunk;
    // At a rate of 2 * SAMPLES / size, the count reaches SAMPLES when the chunk is half full.
    boolean sampled = !last && Hashing.below(Hashing.mix(hash + element), size) < 2 * SAMPLES;
    if (sampled && Atomics.getAndAdd(samples, chunk, 1) >= SAMPLES) {
      return false;
    }
    int at = Math.min(size - 1, Hashing.below(hash, size) + (element & ((1 << GROUP_BITS) - 1)));
    for (int probes = last ? size : Math.min(size, MAX_PROBES); probes > 0; probes--) {
      if (slots[start + at] == 0 && Atomics.cas(slots, start + at, 0, element + 1)) {
        return true;
      }
      at = at + 1 == size ? 0 : at + 1;
    }
    if (last) {
      throw new IllegalStateException("The bag holds more than its capacity");
    }
    return false;
  }

  /** Moves every element into {@code into}, replacing its contents. */
  public void extractAll(IntList into) {
    Pack.into(team, usedPrefix(), into, this::count, this::drain);
    Arrays.fill(samples, 0);
    current.set(0);
    salt += 1L << 32;
  }

  /** Applies {@code action} to every element, in parallel, and keeps them. */
  public void forAll(IntConsumer action) {
    team.forRange(
        usedPrefix(),
        1,
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            if (slots[i] != 0) {
              action.accept(slots[i] - 1);
            }
          }
        });
  }

  /** The number of slots that an extraction would read. */
  int usedPrefix() {
    return bounds[current.get() + 1];
  }

  private int count(int from, int to) {
    int count = 0;
    for (int i = from; i < to; i++) {
      count += -slots[i] >>> 31;
    }
    return count;
  }

  /** Compacts in place first, without a branch: half-full slots would defeat the predictor. */
  private void drain(int from, int to, int[] out, int start) {
    int end = from;
    for (int i = from; i < to; i++) {
      int slot = slots[i];
      slots[end] = slot - 1;
      end += -slot >>> 31;
    }
    System.arraycopy(slots, from, out, start, end - from);
    Arrays.fill(slots, from, to, 0);
  }
}
