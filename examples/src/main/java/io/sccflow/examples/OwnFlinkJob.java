package io.sccflow.examples;

import io.sccflow.avro.ComponentEvent;
import io.sccflow.avro.EdgeUpdate;
import io.sccflow.avro.EventType;
import io.sccflow.flink.Results;
import io.sccflow.flink.SccFlow;
import io.sccflow.flink.config.Analysis;
import java.time.Duration;
import java.time.Instant;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * Puts the pipeline inside a Flink job of one's own, and prints when circles of followers merge.
 */
public final class OwnFlinkJob {
  private OwnFlinkJob() {}

  public static void main(String[] args) throws Exception {
    StreamExecutionEnvironment flink = StreamExecutionEnvironment.getExecutionEnvironment();
    flink.setParallelism(1);
    DataStream<EdgeUpdate> follows =
        flink.fromData(
            follow("ada", "bo", 1),
            follow("bo", "ada", 2),
            follow("cy", "di", 3),
            follow("di", "cy", 4),
            follow("bo", "cy", 70),
            follow("di", "ada", 80));

    Results results =
        SccFlow.builder()
            .every(Duration.ofMinutes(1))
            .retain(Duration.ofHours(1))
            .outOfOrder(Duration.ofSeconds(5))
            .analyses(Analysis.SCC)
            .build()
            .apply(follows);

    results
        .events()
        .filter(event -> event.getType() == EventType.MERGED)
        .map(OwnFlinkJob::describe)
        .print();
    flink.execute("follower circles");
  }

  private static EdgeUpdate follow(String who, String whom, long second) {
    return EdgeUpdate.newBuilder()
        .setSource(who)
        .setTarget(whom)
        .setTimestamp(Instant.ofEpochSecond(second))
        .build();
  }

  private static String describe(ComponentEvent event) {
    return "%s: %d circles merged into one of %d"
        .formatted(event.getSnapshotTime(), event.getRelatedCount(), event.getSize());
  }
}
