package io.sccflow.cli.dashboard;

import io.sccflow.avro.registry.RegistryAddress;
import io.sccflow.avro.wire.ResultStream;
import io.sccflow.cli.tail.ResultDecoder;
import io.sccflow.flink.emit.TopicCursor;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.avro.AvroRuntimeException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.TopicListing;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** Follows the result topics from their beginning, and starts over when they are made anew. */
final class TopicFeed implements Feed {
  private static final Duration DISCOVERY = Duration.ofSeconds(2);
  private static final Duration NO_TOPICS_PAUSE = Duration.ofMillis(500);
  private static final int ANSWER_MILLIS = 5000;

  private final Properties kafka;
  private final String prefix;
  private final List<String> topics;
  private final ResultDecoder decoder;
  private final Admin admin;

  /** Polled and not yet indexed, so that a registry's outage loses none. */
  private final Queue<ConsumerRecord<byte[], byte[]>> pending = new ArrayDeque<>();

  private TopicCursor cursor;
  private Set<Uuid> topicIds = Set.of();
  private boolean anyPartition;
  private long discovered;

  TopicFeed(Properties kafka, String prefix, @Nullable RegistryAddress registry) {
    this.kafka = kafka;
    this.prefix = prefix;
    this.topics = Stream.of(ResultStream.values()).map(stream -> stream.topic(prefix)).toList();
    this.decoder = new ResultDecoder(registry);
    this.admin = Admin.create(kafka);
    this.cursor = new TopicCursor(kafka, topics);
  }

  @Override
  public Duration advance(ResultIndex index) throws IOException {
    if (!anyPartition || System.nanoTime() - discovered > DISCOVERY.toNanos()) {
      discover(index);
    }
    if (!anyPartition) {
      index.caughtUp();
      return NO_TOPICS_PAUSE;
    }
    if (pending.isEmpty()) {
      pending.addAll(cursor.poll());
    }
    while (!pending.isEmpty()) {
      ConsumerRecord<byte[], byte[]> record = pending.element();
      try {
        index.add(decoder.decode(record), record.timestamp());
      } catch (AvroRuntimeException e) {
        index.damage = ResultDecoder.explain(record, e);
      }
      pending.remove();
    }
    if (cursor.backlog() == 0) {
      index.caughtUp();
    }
    return Duration.ZERO;
  }

  @Override
  public String describe() {
    return "the topics " + prefix + ".*";
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    cursor.close();
  }

  private void discover(ResultIndex index) throws IOException {
    Set<Uuid> ids = new HashSet<>();
    try {
      for (TopicListing topic :
          admin.listTopics(new ListTopicsOptions().timeoutMs(ANSWER_MILLIS)).listings().get()) {
        if (topics.contains(topic.name())) {
          ids.add(topic.topicId());
        }
      }
    } catch (ExecutionException e) {
      throw new IOException(
          "Kafka at " + kafka.getProperty("bootstrap.servers") + " does not answer", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
    if (!ids.containsAll(topicIds)) {
      cursor.close();
      cursor = new TopicCursor(kafka, topics);
      anyPartition = false;
      pending.clear();
      index.clear();
    }
    topicIds = ids;
    anyPartition = cursor.discover();
    discovered = System.nanoTime();
  }
}
