package io.sccflow.cli.dashboard;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.function.Supplier;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.type.ByteArrayDataType;
import org.h2.mvstore.type.StringDataType;

/** Sorted maps in a scratch file, behind a cache of fixed size. One thread writes; any may read. */
final class Store implements AutoCloseable {
  /** Sorts after every {@link #digits} string. */
  static final String AFTER_DIGITS = "~";

  /** The length of a {@link #digits} string. */
  static final int DIGITS = 16;

  private static final int CACHE_MEGABYTES = 32;
  private static final int WRITE_BUFFER_KILOBYTES = 8 << 10;

  private final MVStore store;

  Store(Path directory) throws IOException {
    Path file = Files.createTempFile(directory, "sccflow-dashboard", ".index").toAbsolutePath();
    store =
        new MVStore.Builder()
            .fileName(file.toString())
            .cacheSize(CACHE_MEGABYTES)
            .autoCommitBufferSize(WRITE_BUFFER_KILOBYTES)
            .open();
    // Nothing has to survive a crash, so space is reused as soon as no reader needs it.
    store.setRetentionTime(0);
    // The open file lives on without a name, and goes with the process however that ends.
    Files.delete(file);
  }

  /** Writes a number so that keys sort as their numbers do. */
  static String digits(long number) {
    return HexFormat.of().toHexDigits(number ^ Long.MIN_VALUE);
  }

  /** Reads the {@link #digits} at an offset of a key. */
  static long number(String key, int offset) {
    return HexFormat.fromHexDigitsToLong(key, offset, offset + DIGITS) ^ Long.MIN_VALUE;
  }

  /** Starts the keys of a graph. No graph's name holds a tab. */
  static String prefix(String graph) {
    return graph + '\t';
  }

  MVMap<String, byte[]> map(String name) {
    return store.openMap(
        name,
        new MVMap.Builder<String, byte[]>()
            .keyType(StringDataType.INSTANCE)
            .valueType(ByteArrayDataType.INSTANCE));
  }

  /** Runs a query, keeping the writer from reusing the pages that it walks. */
  <T> T read(Supplier<T> query) {
    MVStore.TxCounter pinned = store.registerVersionUsage();
    try {
      return query.get();
    } finally {
      store.deregisterVersionUsage(pinned);
    }
  }

  void clear() {
    store.getMapNames().forEach(name -> map(name).clear());
  }

  @Override
  public void close() {
    store.closeImmediately();
  }
}
