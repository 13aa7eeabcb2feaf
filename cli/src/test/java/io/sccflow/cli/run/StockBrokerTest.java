package io.sccflow.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.sccflow.avro.ComponentEvent;
import io.sccflow.avro.EventType;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.avro.wire.ResultStream;
import io.sccflow.cli.Invocation;
import io.sccflow.cli.broker.EmbeddedBroker;
import io.sccflow.cli.broker.SharedBroker;
import io.sccflow.cli.tail.ResultDecoder;
import io.sccflow.flink.emit.TopicCursor;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A stock broker's retention, record size and transaction timeout need no change. */
class StockBrokerTest {
  @TempDir Path folder;

  @Test
  void historyAndItsResultsSurviveTheRetentionCheck() throws Exception {
    Map<String, String> checksOften =
        Map.of("log.retention.check.interval.ms", "200", "log.initial.task.delay.ms", "0");
    try (EmbeddedBroker broker = EmbeddedBroker.start(0, null, checksOften)) {
      Topics topics = new Topics(broker);
      Path file = folder.resolve("2004.txt");
      Files.writeString(file, "a b 1082000000\nb a 1082100000\n");
      String input =
          "--topic " + topics.input + " --bootstrap-servers " + broker.bootstrapServers();
      Invocation.of("load", file, input).succeeds();
      Invocation.of("run --bounded", topics.options()).succeeds();

      // A record that is stamped 2004 shows when the check has run.
      TopicPartition canary = new TopicPartition("canary", 0);
      topics.create(canary.topic(), 1);
      try (var producer = topics.producer(Map.of());
          Admin admin = Admin.create(topics.client)) {
        producer
            .send(new ProducerRecord<>("canary", 0, 1_082_000_000_000L, null, new byte[1]))
            .get();
        Background.waitFor(
            () ->
                admin
                        .listOffsets(Map.of(canary, OffsetSpec.earliest()))
                        .partitionResult(canary)
                        .get()
                        .offset()
                    > 0,
            () -> "the retention check");
      }
      assertThat(topics.summaries()).extracting(SnapshotSummary::getEdges).containsExactly(1L, 2L);
      assertThat(topics.read(ResultStream.EVENTS)).hasSize(2);
      try (TopicCursor cursor = new TopicCursor(topics.client, List.of(topics.input))) {
        cursor.discover();
        assertThat(cursor.backlog()).isEqualTo(2);
      }
    }
  }

  @Test
  @ExtendWith(SharedBroker.class)
  void aMillionVerticesSplitIntoPairsInRecordsUnderAMegabyte(EmbeddedBroker broker)
      throws Exception {
    int pairs = 500_000;
    Path file = folder.resolve("edges.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      // The links between the pairs are never renewed, and expire.
      out.write("source,target,time\n");
      for (int pair = 0; pair < pairs; pair++) {
        String inside = 2 * pair + "," + (2 * pair + 1);
        out.write(inside + ",1000000\n" + inside + ",1000001\n");
        out.write((2 * pair + 1) + "," + (2 * pair + 2) % (2 * pairs) + ",1000000\n");
      }
    }
    Topics topics = new Topics(broker);
    Invocation.of("run --every 1s --retain 1s --analyses cc --input", file, topics.results())
        .succeeds();

    assertThat(topics.summaries())
        .extracting(summary -> summary.getCc().getLargest() + "x" + summary.getCc().getCount())
        .containsExactly("1000000x1", "2x500000");
    List<String> outputs =
        Stream.of(ResultStream.values()).map(stream -> stream.topic(topics.prefix)).toList();
    ResultDecoder decoder = new ResultDecoder(null);
    int largest = 0;
    int splits = 0;
    try (TopicCursor cursor = new TopicCursor(topics.client, outputs)) {
      cursor.discover();
      while (cursor.backlog() > 0) {
        for (ConsumerRecord<byte[], byte[]> record : cursor.pollBacklog()) {
          largest = Math.max(largest, record.serializedKeySize() + record.serializedValueSize());
          if (!record.topic().endsWith("labels")
              && decoder.decode(record) instanceof ComponentEvent event
              && event.getType() == EventType.SPLIT) {
            splits++;
          }
        }
      }
    }
    assertThat(splits).isEqualTo(pairs);
    assertThat(largest).isBetween(1, 1_000_000);
    assertThat(topics.read(ResultStream.DEAD_LETTERS)).isEmpty();
  }
}
