package io.sccflow.examples;

import io.sccflow.avro.ComponentEvent;
import io.sccflow.avro.EventType;
import io.sccflow.avro.wire.PlainJson;
import io.sccflow.avro.wire.RecordDeserializer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * A Kafka consumer that prints each merge in which a component gains many vertices. It needs only
 * {@code avro-schemas} and the Kafka client. Arguments: the brokers, and the least gain.
 */
public final class MergeAlerts {
  private MergeAlerts() {}

  public static void main(String[] args) {
    long leastGain = args.length > 1 ? Long.parseLong(args[1]) : 100;
    Map<String, Object> options =
        Map.of(
            "bootstrap.servers", args.length > 0 ? args[0] : "127.0.0.1:9092",
            "group.id", "merge-alerts",
            "auto.offset.reset", "earliest",
            // Without this, a consumer also sees the records of a snapshot that was rolled back.
            "isolation.level", "read_committed");
    try (KafkaConsumer<String, ComponentEvent> consumer =
        new KafkaConsumer<>(options, new StringDeserializer(), new RecordDeserializer<>())) {
      consumer.subscribe(List.of("sccflow.events"));
      while (true) {
        for (ConsumerRecord<String, ComponentEvent> record : consumer.poll(Duration.ofSeconds(1))) {
          if (isLargeMerge(record.value(), leastGain)) {
            System.out.println(PlainJson.write(record.value()));
          }
        }
      }
    }
  }

  /** The gain is over the largest parent, so a giant that takes in a pair raises no alert. */
  private static boolean isLargeMerge(ComponentEvent event, long leastGain) {
    return event.getType() == EventType.MERGED
        && event.getSize() - event.getRelated().get(0).getShared() >= leastGain;
  }
}
