package io.sccflow.cli.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sccflow.avro.EdgeUpdate;
import io.sccflow.avro.Op;
import io.sccflow.avro.wire.SingleObject;
import io.sccflow.cli.broker.EmbeddedBroker;
import io.sccflow.cli.broker.SharedBroker;
import io.sccflow.cli.files.Outcome;
import io.sccflow.flink.emit.TopicCursor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedBroker.class)
class LoadCommandTest {
  private final String topic = SharedBroker.uniqueName("load");
  private final Properties kafka = new Properties();

  @TempDir Path directory;

  LoadCommandTest(EmbeddedBroker broker) {
    kafka.setProperty("bootstrap.servers", broker.bootstrapServers());
  }

  @Test
  void updatesArriveInTimeOrderKeyedByGraphAndSourceAndTheUntimedLast() throws IOException {
    String table = "op,from,to,time,graph\nADD,x,y,,\nREMOVE,a,b,9,g\noops\nADD_VERTEX,é,,5,\n";
    Outcome outcome = load(table, "--partitions=1").succeeded();
    assertThat(outcome.out()).isEqualTo("loaded 3 updates into " + topic + "\n");
    assertThat(outcome.err()).contains("line 4");
    List<ConsumerRecord<byte[], byte[]>> records = records();
    assertThat(records).map(r -> new String(r.key(), UTF_8)).containsExactly("é", "g\ta", "x");
    assertThat(records)
        .map(r -> (EdgeUpdate) SingleObject.decode(r.value()))
        .containsExactly(
            new EdgeUpdate("default", Op.ADD_VERTEX, "é", null, Instant.ofEpochSecond(5)),
            new EdgeUpdate("g", Op.REMOVE, "a", "b", Instant.ofEpochSecond(9)),
            new EdgeUpdate("default", Op.ADD, "x", "y", null));
  }

  @Test
  void oldHistoryIsStampedWithThePresentInATopicThatKeepsIt() throws Exception {
    long before = System.currentTimeMillis();
    load("a b 1082040961\nb c 1082040962\nc d 1082040963\nd e 1082040964\n", "--partitions=3")
        .succeeded();
    assertThat(records()).hasSize(4).allMatch(record -> record.timestamp() >= before);
    try (Admin admin = Admin.create(kafka)) {
      ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
      var config = admin.describeConfigs(List.of(resource)).all().get().get(resource);
      assertThat(config.get("retention.ms").value()).isEqualTo("-1");
      assertThat(admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic).partitions())
          .hasSize(3);
    }
  }

  @Test
  void anUpdateThatTheBrokerRefusesFailsTheLoad() throws Exception {
    create(Map.of("max.message.bytes", "500"));
    Outcome outcome = load("a " + "b".repeat(2000) + "\n");
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains("deletes records 7d after", "acknowledged only 0 of 1");
  }

  @Test
  void aRefusalSendsNothing() throws Exception {
    load("a b\nc\n", "--strict").assertRefused("line 2");
    load("a b 3\n").assertRefused("--columns");
    load("a b\n", "--kafka=acks=0").assertRefused("acks=0");
    load("a b\n", "--rate=0").assertRefused("--rate");
    assertThat(records()).isEmpty();
  }

  @Test
  void aCompactedTopicIsRefused() throws Exception {
    create(Map.of("cleanup.policy", "compact"));
    load("a b\n").assertRefused("is compacted");
  }

  @Test
  void rateSpreadsTheRecordsOut() throws IOException {
    load("a b\n".repeat(12), "--rate=20").succeeded();
    List<ConsumerRecord<byte[], byte[]>> records = records();
    assertThat(records.get(11).timestamp() - records.get(0).timestamp()).isGreaterThan(500);
  }

  private Outcome load(String content, String... options) throws IOException {
    Path file = Files.writeString(directory.resolve("edges"), content);
    Stream<Object> fixed =
        Stream.of(
            "load", file, "--topic", topic, "--bootstrap-servers", kafka.get("bootstrap.servers"));
    return Outcome.of(Stream.concat(fixed, Stream.of(options)).toArray());
  }

  private void create(Map<String, String> settings) throws Exception {
    try (Admin admin = Admin.create(kafka)) {
      admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1).configs(settings))).all().get();
      while (!admin.listTopics().names().get().contains(topic)) {
        Thread.sleep(10);
      }
    }
  }

  private List<ConsumerRecord<byte[], byte[]>> records() {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    try (TopicCursor cursor = new TopicCursor(kafka, List.of(topic))) {
      cursor.discover();
      while (cursor.backlog() > 0) {
        records.addAll(cursor.pollBacklog());
      }
    }
    return records;
  }
}
