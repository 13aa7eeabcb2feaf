package io.sccflow.kernel.lelists;

import io.sccflow.kernel.parallel.PerWorker;
import io.sccflow.kernel.parallel.Team;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Collects (vertex, source, distance) triples from any worker in any order, and filters them into
 * lists. The triples must include every true entry, and no distance may be below the true one.
 *
 * <p>A worker appends each triple to its own log for the vertex's page. A page's triples then fit
 * the cache, where one thread groups, sorts and filters them.
 */
final class Candidates {
  private static final int MAX_PAGES_BITS = 11;
  private static final int FIRST_CHUNK = 3 * 16;
  private static final int MAX_CHUNK = 3 * 1024;

  private final Team team;
  private final int n;
  private final int[] positions;
  private final int pageBits;
  private final int pageCount;
  private final PerWorker<Log> logs;

  Candidates(Team team, int n, int[] positions) {
    this.team = team;
    this.n = n;
    this.positions = positions;
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(n);
    this.pageBits =
        Math.max(Integer.numberOfTrailingZeros(team.tuning().grain()), bits - MAX_PAGES_BITS);
    this.pageCount = Team.blocks(n, 1 << pageBits);
    this.logs = new PerWorker<>(team, () -> new Log(pageBits, pageCount));
  }

  Log log(int worker) {
    return logs.get(worker);
  }

  /** Groups and filters the triples, releasing them as it goes. */
  ListPages filter() {
    team.meter().phase("filter");
    List<Log> all = logs.all();
    int[] ends = new int[n];
    long[][] pages = new long[pageCount][];
    PerWorker<PageFilter> filters = new PerWorker<>(team, () -> new PageFilter(all, ends));
    team.forEach(pageCount, (worker, page) -> pages[page] = filters.get(worker).filter(page));
    long entries = 0;
    for (long[] page : pages) {
      entries += page.length;
    }
    return new ListPages(pageBits, ends, pages, entries);
  }

  /** One worker's triples, in chunks so that growth copies nothing. */
  static final class Log {
    private final int pageBits;
    private final int[][] open;
    private final int[] used;
    private final List<List<int[]>> chunks = new ArrayList<>();

    private Log(int pageBits, int pageCount) {
      this.pageBits = pageBits;
      this.open = new int[pageCount][];
      this.used = new int[pageCount];
      Arrays.fill(open, new int[0]);
      for (int page = 0; page < pageCount; page++) {
        chunks.add(new ArrayList<>());
      }
    }

    void add(int vertex, int source, int distance) {
      int page = vertex >>> pageBits;
      int[] chunk = open[page];
      int at = used[page];
      if (at == chunk.length) {
        chunk = openChunk(page);
        at = 0;
      }
      chunk[at] = vertex;
      chunk[at + 1] = source;
      chunk[at + 2] = distance;
      used[page] = at + 3;
    }

    private int[] openChunk(int page) {
      int[] chunk = new int[Math.max(FIRST_CHUNK, Math.min(MAX_CHUNK, 2 * open[page].length))];
      chunks.get(page).add(chunk);
      open[page] = chunk;
      return chunk;
    }

    private int length(int page, int[] chunk) {
      return chunk == open[page] ? used[page] : chunk.length;
    }
  }

  private final class PageFilter {
    private final List<Log> all;
    private final int[] ends;
    private long[] grouped = new long[0];

    PageFilter(List<Log> all, int[] ends) {
      this.all = all;
      this.ends = ends;
    }

    long[] filter(int page) {
      int first = page << pageBits;
      int last = Math.min(n, first + (1 << pageBits));
      int total = group(page, first, last);
      int kept = 0;
      for (int v = first; v < last; v++) {
        int start = ends[v];
        kept = keepLeast(start, v + 1 < last ? ends[v + 1] : total, kept);
        ends[v] = kept;
      }
      return Arrays.copyOf(grouped, kept);
    }

    /**
     * Leaves each vertex's start in {@code ends}. Filling a list from its end reverses the order of
     * discovery, which leaves it nearly sorted by distance.
     */
    private int group(int page, int first, int last) {
      for (Log log : all) {
        for (int[] chunk : log.chunks.get(page)) {
          for (int i = 0, length = log.length(page, chunk); i < length; i += 3) {
            ends[chunk[i]]++;
          }
        }
      }
      int total = 0;
      for (int v = first; v < last; v++) {
        total = Math.addExact(total, ends[v]);
        ends[v] = total;
      }
      if (grouped.length < total) {
        grouped = new long[total];
      }
      for (Log log : all) {
        for (int[] chunk : log.chunks.get(page)) {
          for (int i = 0, length = log.length(page, chunk); i < length; i += 3) {
            grouped[--ends[chunk[i]]] = ((long) chunk[i + 2] << 32) | chunk[i + 1];
          }
        }
        log.chunks.get(page).clear();
      }
      return total;
    }

    /** Moves the entries that beat all closer ones to {@code start}; returns where they end. */
    private int keepLeast(int from, int to, int start) {
      Arrays.sort(grouped, from, to);
      int kept = start;
      int least = Integer.MAX_VALUE;
      for (int i = from; i < to; i++) {
        long entry = grouped[i];
        int position = positions[(int) entry];
        if (position < least) {
          least = position;
          if (kept > start && grouped[kept - 1] >>> 32 == entry >>> 32) {
            kept--;
          }
          grouped[kept++] = entry;
        }
      }
      return kept;
    }
  }
}
