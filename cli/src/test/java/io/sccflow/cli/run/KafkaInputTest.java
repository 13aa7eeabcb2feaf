package io.sccflow.cli.run;

import static io.sccflow.cli.run.Topics.add;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.sccflow.avro.DeadLetter;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.avro.wire.ResultStream;
import io.sccflow.cli.Invocation;
import io.sccflow.cli.broker.EmbeddedBroker;
import io.sccflow.cli.broker.SharedBroker;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedBroker.class)
class KafkaInputTest {
  private static final long TIME = 1_082_000_000_000L;

  private final Topics topics;
  @TempDir Path folder;

  KafkaInputTest(EmbeddedBroker broker) {
    topics = new Topics(broker);
  }

  @Test
  void readsAPatternFromATimeAndKeepsWhatItCannotUse() throws Exception {
    long now = System.currentTimeMillis();
    String first = topics.input + "-a";
    String second = topics.input + "-b";
    topics.create(first, 2).create(second, 1);
    try (var producer = topics.producer(Map.of())) {
      producer.send(record(first, 0, now - 60_000, add("too", "early", TIME))).get();
      producer.send(record(first, 0, now, "not an update")).get();
      producer.send(record(first, 0, now, add("far", "ahead", now + 7_200_000))).get();
      producer.send(record(first, 0, now, add("a", "b", TIME))).get();
      // Ties go by partition, and then by topic.
      producer.send(record(second, 0, now, Topics.remove("a", "b", TIME))).get();
      producer.send(record(second, 0, now, Topics.remove("c", "d", TIME))).get();
      producer.send(record(first, 1, now, add("c", "d", TIME))).get();
    }
    Invocation run =
        Invocation.of(
            "run --bounded --topic-pattern", topics.input + "-.", "--from", now, topics.results());
    assertThat(run.succeeds().err()).contains("read 4 updates", "2 dead letters");
    assertThat(topics.summaries()).extracting(SnapshotSummary::getEdges).containsExactly(1L);
    assertThat(topics.read(ResultStream.LABELS))
        .extracting(label -> label.get(2))
        .containsOnly("c", "d");
    assertThat(topics.read(ResultStream.DEAD_LETTERS))
        .map(letter -> ((DeadLetter) letter).getOrigin())
        .map(origin -> origin.getTopic() + "@" + origin.getOffset())
        .containsExactly(first + "@1", first + "@2");
  }

  private static ProducerRecord<byte[], byte[]> record(
      String topic, int partition, long time, String value) {
    return new ProducerRecord<>(topic, partition, time, null, value.getBytes(UTF_8));
  }

  @Test
  void aBoundedRunNeedsItsTopics() throws Exception {
    topics.create(1);
    Invocation.of("run --bounded", topics.options() + ",absent").isRefused("no topic 'absent'");
  }

  @Test
  void recordsDeletedUnreadAreNotSkippedInSilence() throws Exception {
    List<String> job =
        List.of(
            Invocation.arguments(
                "run --bounded --from latest", topics.options(), "--checkpoint-dir", folder));
    topics.create(1).send(1, List.of(add("before", "latest", TIME)));
    assertThat(Invocation.of(job).succeeds().err()).contains("read 0 updates");

    topics.send(1, List.of(add("a", "b", TIME), add("c", "d", TIME)));
    try (Admin admin = Admin.create(topics.client)) {
      TopicPartition partition = new TopicPartition(topics.input, 0);
      admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(2))).all().get();
    }
    Invocation.of(job).isRefused("no longer has offset 1", "auto.offset.reset=earliest");
    assertThat(Invocation.of(job, "--kafka auto.offset.reset=earliest").succeeds().err())
        .contains("read 1 update ");
  }

  @Test
  void aFailingRegistryEndsTheJobWithoutARestartAndMakesNoDeadLetter() throws Exception {
    topics.create(1);
    try (var producer = topics.producer(Map.of())) {
      producer.send(new ProducerRecord<>(topics.input, new byte[] {0, 0, 0, 0, 7, 0})).get();
    }
    // One that is down ends the same way, but only after a minute of retries.
    HttpServer registry =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    AtomicInteger requests = new AtomicInteger();
    registry.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          exchange.sendResponseHeaders(401, -1);
          exchange.close();
        });
    registry.start();
    String address = "127.0.0.1:" + registry.getAddress().getPort();
    Invocation run;
    try {
      run =
          Invocation.of(
              "run --bounded --schema-registry http://user:hunter2@" + address, topics.options());

    } finally {
      registry.stop(0);
    }
    assertThat(run.exitCode()).as(run.err()).isEqualTo(1);
    assertThat(run.err()).contains("registry", address).doesNotContain("hunter2");
    assertThat(requests).hasValue(1);
    assertThat(topics.read(ResultStream.DEAD_LETTERS)).isEmpty();
  }
}
