package io.sccflow.cli.dashboard;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.sccflow.avro.wire.PlainJson;
import io.sccflow.avro.wire.ResultStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;

/**
 * Reads each part file of an output directory once, as it appears; a part file never changes. When
 * one that was read is gone, the results have been replaced, and it starts over.
 */
final class DirectoryFeed implements Feed {
  /** The small streams come first, so the page is useful while the tables load. */
  private static final List<ResultStream> ORDER =
      List.of(
          ResultStream.SUMMARIES,
          ResultStream.EVENTS,
          ResultStream.DEAD_LETTERS,
          ResultStream.LABELS,
          ResultStream.LE_LISTS);

  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(500);
  private static final int PAUSE_PER_SCAN = 10;
  private static final int DEEPEST_FOLDER = 8;

  private record Part(ResultStream stream, Path file, long writtenAt) {}

  private final Path directory;
  private final Queue<Part> unread = new ArrayDeque<>();
  private long stillThere;

  DirectoryFeed(Path directory) {
    this.directory = directory;
  }

  @Override
  public Duration advance(ResultIndex index) throws IOException {
    Map<String, byte[]> done = index.store.map("files");
    if (!unread.isEmpty()) {
      Part part = unread.remove();
      read(part, index);
      done.put(part.file().toString(), new byte[0]);
      return Duration.ZERO;
    }
    long start = System.nanoTime();
    stillThere = 0;
    for (ResultStream stream : ORDER) {
      scan(stream, done);
    }
    if (stillThere < done.size()) {
      unread.clear();
      index.clear();
      return Duration.ZERO;
    } else if (!unread.isEmpty()) {
      return Duration.ZERO;
    }
    index.caughtUp();
    return SHORTEST_PAUSE.plusNanos(PAUSE_PER_SCAN * (System.nanoTime() - start));
  }

  @Override
  public String describe() {
    Path name = directory.toAbsolutePath().normalize().getFileName();
    return "the directory " + (name == null ? directory : name);
  }

  @Override
  public void close() {
    // No file stays open between calls.
  }

  private void scan(ResultStream stream, Map<String, byte[]> done) throws IOException {
    Files.walkFileTree(
        directory.resolve(stream.id()),
        Set.of(FileVisitOption.FOLLOW_LINKS),
        DEEPEST_FOLDER,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            String name = file.getFileName().toString();
            if (done.containsKey(file.toString())) {
              stillThere++;
            } else if (name.startsWith("part-")
                && (name.endsWith(".avro") || name.endsWith(".jsonl"))) {
              unread.add(new Part(stream, file, attributes.lastModifiedTime().toMillis()));
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            // A stream may have no folder yet, and the job renames files as it commits them.
            if (e instanceof NoSuchFileException) {
              return FileVisitResult.CONTINUE;
            }
            throw e;
          }
        });
  }

  private void read(Part part, ResultIndex index) {
    try {
      if (part.file().toString().endsWith(".avro")) {
        readContainer(part, index);
      } else {
        readLines(part, index);
      }
    } catch (IOException
        | AvroRuntimeException
        | IndexOutOfBoundsException
        | UnsupportedOperationException e) {
      index.damage = "cannot read " + directory.relativize(part.file()) + ": " + e.getMessage();
    }
  }

  private static void readContainer(Part part, ResultIndex index) throws IOException {
    try (InputStream in = Files.newInputStream(part.file());
        DataFileStream<SpecificRecord> records =
            new DataFileStream<>(in, new SpecificDatumReader<>(part.stream().schema()))) {
      records.forEach(record -> index.add(record, part.writtenAt()));
    }
  }

  private void readLines(Part part, ResultIndex index) throws IOException {
    // This character set keeps the bytes as they are, for the parser to check.
    try (BufferedReader lines = Files.newBufferedReader(part.file(), ISO_8859_1)) {
      long number = 1;
      for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
        try {
          index.add(PlainJson.read(part.stream(), line.getBytes(ISO_8859_1)), part.writtenAt());
        } catch (AvroRuntimeException e) {
          index.damage =
              "cannot read "
                  + directory.relativize(part.file())
                  + ", line "
                  + number
                  + ": "
                  + e.getMessage();
        }
      }
    }
  }
}
