package io.sccflow.cli.deploy;

import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Passes the {@link Tripwire} before each record of a snapshot. The sink is chained to the graphs'
 * operator, so that operator is then in the middle of its work. The job's consumers are given the
 * same settings, and for them it does nothing.
 */
public final class TrippingInterceptor
    implements ProducerInterceptor<byte[], byte[]>, ConsumerInterceptor<byte[], byte[]> {
  /** Kafka and Flink each make their plug-in by name, and the task's thread is all they share. */
  private static final ThreadLocal<Boolean> HAS_SENT = ThreadLocal.withInitial(() -> false);

  /** The records sent of the current snapshot. */
  private int sent;

  /** Whether this task has sent a snapshot since it was last asked. */
  static boolean takeSent() {
    boolean hasSent = HAS_SENT.get();
    HAS_SENT.set(false);
    return hasSent;
  }

  @Override
  public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
    if (!record.topic().endsWith(".dead-letters")) {
      Tripwire.pass(Moment.MID_SNAPSHOT, sent, 0);
      sent = record.topic().endsWith(".summaries") ? 0 : sent + 1;
      HAS_SENT.set(true);
    }
    return record;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
    return records;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void configure(Map<String, ?> settings) {}

  @Override
  public void close() {}
}
