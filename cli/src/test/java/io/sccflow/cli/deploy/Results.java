package io.sccflow.cli.deploy;

import io.sccflow.avro.DeadLetter;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.cli.tail.ResultDecoder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** The records of result topics, in each topic's order, without their timings. */
record Results(List<SpecificRecord> records) {
  private static final int SHOWN = 5;

  static Results read(String servers, List<TopicPartition> partitions, IsolationLevel isolation) {
    var consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                servers,
                "isolation.level",
                isolation.toString(),
                "allow.auto.create.topics",
                false,
                "auto.offset.reset",
                "earliest",
                "fetch.max.wait.ms",
                20,
                "max.poll.records",
                10_000),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
    try {
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      ResultDecoder decoder = new ResultDecoder(null);
      List<SpecificRecord> records = new ArrayList<>();
      while (partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))) {
        consumer.poll(Duration.ofMillis(50)).forEach(next -> records.add(decoder.decode(next)));
      }
      Results results = new Results(records);
      results.all(SnapshotSummary.class).forEach(summary -> summary.setTimings(Map.of()));
      return results;
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  <T> List<T> all(Class<T> type) {
    return records.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** Keeps the snapshots at some times, and all dead letters. */
  Results at(Predicate<Instant> times) {
    return new Results(
        records.stream()
            .filter(record -> record instanceof DeadLetter || times.test(timeOf(record)))
            .toList());
  }

  Results snapshotsAfter(Instant time) {
    return new Results(
        at(time::isBefore).records.stream().filter(each -> !(each instanceof DeadLetter)).toList());
  }

  /**
   * Names a few records that are missing, extra or out of order; none if these are as expected.
   * Order counts only between the snapshots of one graph in one stream.
   */
  List<String> differencesFrom(Results expected) {
    List<String> differences = new ArrayList<>();
    Map<String, Integer> surplus = new HashMap<>();
    records.forEach(record -> surplus.merge(record.toString(), 1, Integer::sum));
    expected.records.forEach(record -> surplus.merge(record.toString(), -1, Integer::sum));
    surplus.forEach(
        (record, count) -> {
          if (count != 0) {
            differences.add((count > 0 ? "extra: " : "missing: ") + record);
          }
        });
    Map<String, Instant> latest = new HashMap<>();
    for (SpecificRecord record : records) {
      if (!(record instanceof DeadLetter)) {
        Instant before = latest.put(record.getSchema().getName() + record.get(0), timeOf(record));
        if (before != null && before.isAfter(timeOf(record))) {
          differences.add("out of order: " + record);
        }
      }
    }
    return differences.stream().limit(SHOWN).toList();
  }

  private static Instant timeOf(SpecificRecord record) {
    return (Instant) record.get(record.getSchema().getField("snapshotTime").pos());
  }
}
