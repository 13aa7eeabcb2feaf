package io.sccflow.cli.run;

import static io.sccflow.cli.run.Topics.add;
import static org.assertj.core.api.Assertions.assertThat;

import io.sccflow.avro.SnapshotSummary;
import io.sccflow.cli.Invocation;
import io.sccflow.cli.broker.EmbeddedBroker;
import io.sccflow.cli.broker.SharedBroker;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedBroker.class)
class CommittedTransactionTest {
  private static final long START = 1_082_001_600_000L;
  private static final long HOUR = 3_600_000;

  @Test
  void stateWhoseTransactionWasCommittedIsNotTakenForALoss(
      EmbeddedBroker broker, @TempDir Path state) throws Exception {
    Topics topics = new Topics(broker).create(1);
    // With no checkpoint before it, the savepoint holds the transaction.
    String job =
        "run --bounded --every 1h --checkpoint-every 1d --flink execution.checkpointing.min-pause=1d "
            + topics.options();
    topics.send(1, List.of(add("a", "b", START)));
    Invocation.of(job, "--checkpoint-dir", state).succeeds();

    topics.send(1, List.of(add("b", "a", START + HOUR)));
    Path savepoint = state.resolve("stopped").toFile().listFiles()[0].toPath();
    Invocation.of(job, "--from-savepoint", savepoint).succeeds();
    assertThat(topics.summaries()).extracting(SnapshotSummary::getEdges).containsExactly(1L, 2L);
  }
}
