package io.sccflow.flink.emit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sccflow.avro.ComponentEvent;
import io.sccflow.avro.DeadLetter;
import io.sccflow.avro.DeadLetterOrigin;
import io.sccflow.avro.LeEntry;
import io.sccflow.avro.LeList;
import io.sccflow.avro.VertexLabel;
import io.sccflow.avro.wire.PlainJson;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Keeps every Kafka record under 1 MB. A broker refuses a larger one, and the job would then fail
 * at the same record after every restart.
 *
 * <p>An event loses members of its sample. An LE-list loses its farthest entries, and a dead letter
 * says so. Whatever still does not fit, which takes a raised id limit, becomes a dead letter.
 */
final class SizeGuard implements FlatMapFunction<SpecificRecord, SpecificRecord> {
  /** Leaves room for Kafka's own framing. */
  static final int MAX_BYTES = 990_000;

  private static final long serialVersionUID = 1L;

  /** The longest that one char can become: a JSON escape. */
  private static final int BYTES_PER_CHAR = 6;

  /** More than the field names and numbers of an LE-list's entry, counted in chars. */
  private static final int CHARS_PER_ITEM = 16;

  private static final int EXCERPT_BYTES = 4096;

  private final KafkaEncoder encoder;

  SizeGuard(KafkaEncoder encoder) {
    this.encoder = encoder;
  }

  @Override
  public void flatMap(SpecificRecord record, Collector<SpecificRecord> out) {
    if (isPlainlySmall(record) || fits(record)) {
      out.collect(record);
      return;
    }
    SpecificRecord shortened = shorten(record);
    if (shortened != null) {
      out.collect(shortened);
    }
    if (shortened instanceof LeList list) {
      int all = ((LeList) record).getEntries().size();
      out.collect(
          letter(
              record,
              "only the nearest "
                  + list.getEntries().size()
                  + " of its "
                  + all
                  + " entries were written"));
    } else if (shortened == null) {
      out.collect(letter(record, "it was not written"));
    }
  }

  /** Spares the records that come in bulk a second encoding. */
  private static boolean isPlainlySmall(SpecificRecord record) {
    long chars;
    if (record instanceof VertexLabel label) {
      chars = 3L * label.getGraph().length() + 2L * label.getVertex().length();
    } else if (record instanceof LeList list) {
      chars = 3L * list.getGraph().length() + 2L * list.getVertex().length();
      for (LeEntry entry : list.getEntries()) {
        chars += entry.getVertex().length() + CHARS_PER_ITEM;
      }
    } else if (record instanceof ComponentEvent event) {
      chars = 3L * event.getGraph().length() + (long) CHARS_PER_ITEM * event.getRelated().size();
      for (String member : event.getSample()) {
        chars += member.length() + 1;
      }
    } else {
      return false;
    }
    return chars * BYTES_PER_CHAR < MAX_BYTES / 2;
  }

  private @Nullable SpecificRecord shorten(SpecificRecord record) {
    if (record instanceof LeList list) {
      // With no entries it would be a tombstone.
      return longestThatFits(
          1,
          list.getEntries().size(),
          kept ->
              new LeList(
                  list.getGraph(),
                  list.getSnapshotTime(),
                  list.getVertex(),
                  list.getRank(),
                  list.getEntries().subList(0, kept)));
    } else if (record instanceof ComponentEvent event) {
      return longestThatFits(
          0,
          event.getSample().size(),
          kept ->
              ComponentEvent.newBuilder(event)
                  .setSample(event.getSample().subList(0, kept))
                  .build());
    }
    return null;
  }

  private @Nullable SpecificRecord longestThatFits(
      int fewest, int tooMany, IntFunction<SpecificRecord> keeping) {
    SpecificRecord best = null;
    int low = fewest;
    int high = tooMany;
    while (low < high) {
      int middle = (low + high) >>> 1;
      SpecificRecord candidate = keeping.apply(middle);
      if (fits(candidate)) {
        best = candidate;
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return best;
  }

  private boolean fits(SpecificRecord record) {
    ProducerRecord<byte[], byte[]> encoded = encoder.encode(record);
    long bytes = length(encoded.key()) + length(encoded.value());
    for (Header header : encoded.headers()) {
      bytes += length(header.value());
    }
    return bytes <= MAX_BYTES;
  }

  private static long length(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }

  private DeadLetter letter(SpecificRecord record, String outcome) {
    byte[] json = PlainJson.write(record).getBytes(UTF_8);
    return new DeadLetter(
        new DeadLetterOrigin(encoder.encode(record).topic(), null, null, null, null),
        "a result exceeds Kafka's 1 MB, so " + outcome + "; the payload is its start",
        ByteBuffer.wrap(Arrays.copyOf(json, Math.min(json.length, EXCERPT_BYTES))));
  }
}
