package io.sccflow.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sccflow.avro.EdgeUpdate;
import io.sccflow.avro.Op;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.flink.config.Analysis;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.formats.avro.typeutils.AvroTypeInfo;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;

class SccFlowTest {
  private final SccFlow.Builder builder = SccFlow.builder().every(Duration.ofMillis(100));

  @Test
  void lineOrderParallelismThreadsAndChainingDoNotChangeTheRecords() throws Exception {
    Random random = new Random(1);
    List<EdgeUpdate> history = new ArrayList<>();
    for (int time = 0; time < 2000; time++) {
      Op op = Op.values()[random.nextInt(10) == 0 ? random.nextInt(5) : random.nextInt(5) / 4];
      String target = op == Op.ADD || op == Op.REMOVE ? "v" + random.nextInt(30) : null;
      // The last graph stops early, so only the whole input's end makes its edges expire.
      String graph = "g" + random.nextInt(time < 1000 ? 5 : 4);
      history.add(
          new EdgeUpdate(graph, op, "v" + random.nextInt(30), target, Instant.ofEpochMilli(time)));
    }
    builder.retain(Duration.ofMillis(400)).analyses(Analysis.values());
    List<String> plain =
        run(builder.threads(1), history, StreamExecutionEnvironment.createLocalEnvironment(1));
    Collections.shuffle(history, random);
    List<String> spread =
        run(
            builder.threads(4),
            history,
            StreamExecutionEnvironment.createLocalEnvironment(3).disableOperatorChaining());

    assertThat(spread).isEqualTo(plain);
    assertThat(plain)
        .anyMatch(record -> record.matches(".*\"g4\".*\"vertices\": 0,.*"))
        .anyMatch(record -> record.contains("MERGED"));
  }

  @Test
  void updatesThatBreakARuleAreDeadLettersAndTheRestGoOn() throws Exception {
    EdgeUpdate bare = new EdgeUpdate("default", Op.ADD, "a", "b", null);
    List<EdgeUpdate> history =
        List.of(
            new EdgeUpdate("default", Op.ADD, "a", null, Instant.EPOCH),
            new EdgeUpdate("a\tb", Op.ADD, "a", "b", Instant.EPOCH),
            new EdgeUpdate("default", Op.ADD, "a", "c", Instant.now().plus(Duration.ofDays(1))),
            bare);
    List<String> records =
        run(
            builder.outOfOrder(Duration.ZERO),
            history,
            StreamExecutionEnvironment.createLocalEnvironment(1));

    assertThat(records)
        .filteredOn(record -> record.contains("reason"))
        .satisfiesExactly(
            first -> assertThat(first).contains("\"offset\": 0", "ADD needs a target"),
            second -> assertThat(second).contains("\"offset\": 1", "tab"),
            third -> assertThat(third).contains("\"offset\": 2", "--max-future 1h"));
    assertThat(records)
        .filteredOn(record -> record.contains("sequence"))
        .singleElement()
        .asString()
        .contains("1970-01-01T00:00:00.100Z", "\"edges\": 1,");
  }

  @Test
  void batchModeIsRefused() {
    StreamExecutionEnvironment flink = StreamExecutionEnvironment.createLocalEnvironment(1);
    flink.setRuntimeMode(RuntimeExecutionMode.BATCH);
    assertThatThrownBy(() -> run(builder, List.of(), flink)).hasMessageContaining("STREAMING");
  }

  private static List<String> run(
      SccFlow.Builder builder, List<EdgeUpdate> history, StreamExecutionEnvironment flink)
      throws Exception {
    Results results =
        builder
            .build()
            .apply(
                flink
                    .fromData(history, new AvroTypeInfo<>(EdgeUpdate.class))
                    .map(update -> update, new AvroTypeInfo<>(EdgeUpdate.class)));
    return text(results.summaries())
        .union(
            text(results.labels()),
            text(results.events()),
            text(results.leLists()),
            text(results.deadLetters()))
        .executeAndCollect(Integer.MAX_VALUE / 1000)
        .stream()
        .sorted()
        .toList();
  }

  private static <T extends SpecificRecord> DataStream<String> text(DataStream<T> records) {
    return records.map(
        record -> {
          if (record instanceof SnapshotSummary summary) {
            summary.setTimings(Map.of());
          }
          return record.toString();
        },
        Types.STRING);
  }
}
