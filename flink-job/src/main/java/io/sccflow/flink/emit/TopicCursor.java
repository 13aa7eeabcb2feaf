package io.sccflow.flink.emit;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads the committed records of topics. It joins no group and creates no topic. */
public final class TopicCursor implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration STALL = Duration.ofMinutes(1);

  private final Consumer<byte[], byte[]> consumer;
  private final List<String> topics;

  /** Where each partition's committed records ended when it was found. */
  private final Map<TopicPartition, Long> ends = new HashMap<>();

  /** Starts with no partitions; {@link #discover} finds them. */
  public TopicCursor(Properties kafka, Collection<String> topics) {
    Properties properties = new Properties();
    properties.setProperty(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "100");
    properties.setProperty(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "5000");
    properties.putAll(kafka);
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    properties.setProperty(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
    properties.setProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.setProperty(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
    properties.setProperty(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    this.consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.topics = List.copyOf(topics);
  }

  /** Starts on any new partitions, from their beginning, and returns whether it has any at all. */
  public boolean discover() {
    Set<TopicPartition> found = new HashSet<>();
    for (String topic : topics) {
      for (PartitionInfo partition : consumer.partitionsFor(topic)) {
        found.add(new TopicPartition(topic, partition.partition()));
      }
    }
    found.removeAll(ends.keySet());
    if (!found.isEmpty()) {
      ends.putAll(consumer.endOffsets(found));
      consumer.assign(ends.keySet());
    }
    return !ends.isEmpty();
  }

  /** Passes over the records that were there when their partitions were found. */
  public void skipBacklog() {
    ends.forEach(consumer::seek);
  }

  /** Returns the next records, or none after a short wait. It needs a partition to wait on. */
  public List<ConsumerRecord<byte[], byte[]>> poll() {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    consumer.poll(POLL).forEach(records::add);
    return records;
  }

  /**
   * As {@link #poll}, but only records that were there when their partitions were found.
   *
   * @throws TimeoutException if the brokers have delivered nothing for a minute
   */
  public List<ConsumerRecord<byte[], byte[]>> pollBacklog() {
    long before = backlog();
    long start = System.nanoTime();
    while (before > 0) {
      List<ConsumerRecord<byte[], byte[]>> records = poll();
      records.removeIf(
          record ->
              record.offset()
                  >= ends.getOrDefault(new TopicPartition(record.topic(), record.partition()), 0L));
      if (!records.isEmpty() || backlog() < before) {
        return records;
      } else if (System.nanoTime() - start > STALL.toNanos()) {
        throw new TimeoutException(
            "Kafka has delivered nothing from " + String.join(", ", topics) + " for a minute");
      }
    }
    return List.of();
  }

  /** Counts the unread offsets up to the ends that were found; transaction markers take some. */
  public long backlog() {
    long offsets = 0;
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      offsets += Math.max(0, end.getValue() - consumer.position(end.getKey()));
    }
    return offsets;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
