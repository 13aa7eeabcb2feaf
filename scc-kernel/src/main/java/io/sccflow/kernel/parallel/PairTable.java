package io.sccflow.kernel.parallel;

import java.util.Arrays;

/**
 * A concurrent set of (vertex, source) pairs that can list one vertex's sources.
 *
 * <p>It is an open-addressing table hashed by the vertex alone, so a vertex's pairs lie in one
 * probe run. Most vertices get one source in a batch, so each also has a home slot, indexed by its
 * number, which keeps the graph's own locality; only further sources are hashed.
 *
 * <p>{@link #insert} and the lookups may run together; the other methods run alone. An insert that
 * probes too far is refused, and the caller repeats it after {@link #growIfCrowded}.
 */
public final class PairTable {
  /** The pair was there already. */
  public static final int PRESENT = -1;

  /** The pair was not added, because the table has to grow. */
  public static final int FULL = -2;

  private static final int MAX_SLOTS = 1 << 29;
  private static final int FIRST_PROBE_LIMIT = 64;
  private static final int MORE = Integer.MIN_VALUE;
  private static final int PAGE_BITS = 5;

  private final Team team;
  private final int n;

  /** Zero, or the first source plus one, with {@link #MORE} set if others may be hashed. */
  private final int[] home;

  /** Whether any of a page of home slots is in use, so that a small batch is cheap to sweep. */
  private final boolean[] pageUsed;

  /** Zero, or the vertex in the high half and the source plus one in the low half. */
  private long[] slots = new long[1];

  /** The first {@code mask + 1} slots are in use. */
  private int mask;

  private int probeLimit = FIRST_PROBE_LIMIT;
  private volatile boolean crowded;
  private boolean hashedAny;

  public PairTable(Team team, int n) {
    this.team = team;
    this.n = n;
    this.home = team.zeroed(n);
    this.pageUsed = new boolean[Team.blocks(n, 1 << PAGE_BITS)];
  }

  /** Adds a pair. Returns a handle below {@link #capacity}, {@link #PRESENT} or {@link #FULL}. */
  public int insert(int vertex, int source) {
    int first = home[vertex];
    if (first == 0) {
      if (Atomics.cas(home, vertex, 0, source + 1)) {
        pageUsed[vertex >>> PAGE_BITS] = true;
        return vertex;
      }
      first = Atomics.get(home, vertex);
    }
    return (first & ~MORE) == source + 1 ? PRESENT : insertHashed(vertex, source, first);
  }

  private int insertHashed(int vertex, int source, int first) {
    if (first > 0) {
      // Failure means that another thread has set the same bit.
      Atomics.cas(home, vertex, first, first | MORE);
      if (!hashedAny) {
        hashedAny = true;
      }
    }
    int slot = place(slots, mask, ((long) vertex << 32) | (source + 1), probeLimit);
    if (slot == FULL) {
      crowded = true;
    }
    return slot < 0 ? slot : n + slot;
  }

  private static int place(long[] table, int mask, long pair, int maxProbes) {
    int vertex = (int) (pair >>> 32);
    int at = start(vertex, mask);
    for (int step = 0; step <= Math.min(mask, maxProbes); step++, at = (at + 1) & mask) {
      long seen = table[at];
      if (seen == 0) {
        if (Atomics.cas(table, at, 0, pair)) {
          return at;
        }
        seen = Atomics.get(table, at);
      }
      if (seen == pair) {
        return PRESENT;
      }
    }
    return FULL;
  }

  /** Four consecutive vertices start in neighbouring cache lines; the groups are scattered. */
  private static int start(int vertex, int mask) {
    return ((int) Hashing.mix(vertex >>> 2) + (vertex & 3) * 4) & mask;
  }

  /** Whether the vertex has any source. */
  public boolean holds(int vertex) {
    return home[vertex] != 0;
  }

  /** Replaces the contents of {@code into} with the vertex's sources. */
  public void sources(int vertex, IntList into) {
    into.clear();
    int first = Atomics.get(home, vertex);
    if (first != 0) {
      into.add((first & ~MORE) - 1);
    }
    if (first < 0) {
      int at = start(vertex, mask);
      for (int step = 0; step <= mask; step++, at = (at + 1) & mask) {
        long seen = Atomics.get(slots, at);
        if (seen == 0) {
          return;
        }
        if ((int) (seen >>> 32) == vertex) {
          into.add((int) seen - 1);
        }
      }
    }
  }

  /** The vertex of the pair with this handle. Handles last until the table grows. */
  public int vertexAt(int handle) {
    return handle < n ? handle : (int) (slots[handle - n] >>> 32);
  }

  /** The source of the pair with this handle. */
  public int sourceAt(int handle) {
    return (handle < n ? home[handle] & ~MORE : (int) slots[handle - n]) - 1;
  }

  /** The most pairs that fit before the table grows. */
  public int capacity() {
    return n + mask + 1;
  }

  /** Makes room if an insert was refused, and says whether one was. */
  public boolean growIfCrowded() {
    if (!crowded) {
      return false;
    }
    crowded = false;
    if (sweep(false) <= mask / 4) {
      // The long probes come from vertices with many sources, whose runs no growth would shorten.
      probeLimit = Math.min(MAX_SLOTS, 2 * probeLimit);
      return true;
    }
    if (mask + 1 == MAX_SLOTS) {
      throw new IllegalStateException(
          "A batch of searches found more pairs than the table's limit of " + capacity());
    }
    long[] old = slots;
    long[] grown = new long[(int) Math.min(MAX_SLOTS, 4L * (mask + 1))];
    team.forRange(
        mask + 1,
        2,
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            if (old[i] != 0) {
              place(grown, grown.length - 1, old[i], Integer.MAX_VALUE);
            }
          }
        });
    slots = grown;
    mask = grown.length - 1;
    team.meter().tableGrew();
    return true;
  }

  /** Gives an empty table at least this many hashed slots, rounded up to a power of two. */
  public void resize(long wanted) {
    long limit = Math.min(MAX_SLOTS, team.tuning().tableLimit());
    int size = Integer.highestOneBit((int) Math.max(1, Math.min(limit, wanted)) * 2 - 1);
    if (size > slots.length) {
      slots = new long[size];
    }
    mask = size - 1;
  }

  /** Runs {@code body} on ranges of vertices that cover all those held by either table. */
  public long sumOverHeld(PairTable other, Team.Term body) {
    return team.sum(
        pageUsed.length,
        8,
        (worker, from, to) -> {
          long total = 0;
          for (int page = from; page < to; page++) {
            if (pageUsed[page] || other.pageUsed[page]) {
              total += body.of(worker, page << PAGE_BITS, Math.min(n, (page + 1) << PAGE_BITS));
            }
          }
          return total;
        });
  }

  /** Empties the table, and returns how many of its pairs were hashed. */
  public long clear() {
    team.forRange(
        pageUsed.length,
        4,
        (worker, from, to) -> {
          for (int page = from; page < to; page++) {
            if (pageUsed[page]) {
              pageUsed[page] = false;
              Arrays.fill(home, page << PAGE_BITS, Math.min(n, (page + 1) << PAGE_BITS), 0);
            }
          }
        });
    crowded = false;
    if (!hashedAny) {
      return 0;
    }
    hashedAny = false;
    probeLimit = FIRST_PROBE_LIMIT;
    return sweep(true);
  }

  /** Counts the hashed pairs, and erases them if asked. */
  private long sweep(boolean erase) {
    long[] table = slots;
    return team.sum(
        mask + 1,
        1,
        (worker, from, to) -> {
          int used = 0;
          for (int i = from; i < to; i++) {
            used += -(int) table[i] >>> 31;
          }
          if (erase && used > 0) {
            Arrays.fill(table, from, to, 0);
          }
          return used;
        });
  }
}
