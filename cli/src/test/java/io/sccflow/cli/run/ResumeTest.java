package io.sccflow.cli.run;

import static io.sccflow.cli.run.Topics.add;
import static io.sccflow.cli.run.Topics.remove;
import static org.assertj.core.api.Assertions.assertThat;

import io.sccflow.avro.SnapshotSummary;
import io.sccflow.cli.Invocation;
import io.sccflow.cli.broker.EmbeddedBroker;
import io.sccflow.cli.broker.SharedBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedBroker.class)
class ResumeTest {
  private static final long IN_2004 = 1_082_001_600_000L;
  private static final long HOUR = 3_600_000;
  private static final long DAY = 24 * HOUR;
  private static final int GRAPHS = 3;
  private static final String JOB = "run --every 1h --retain 3h --analyses scc,cc,le-lists,bow-tie";

  private final EmbeddedBroker broker;
  private final Topics topics;
  @TempDir Path folder;

  ResumeTest(EmbeddedBroker broker) {
    this.broker = broker;
    this.topics = new Topics(broker);
  }

  /** Random updates of several graphs, one every ten seconds. */
  private static List<String> history(double fromHour, double toHour) {
    List<String> updates = new ArrayList<>();
    for (long time = (long) (fromHour * HOUR); time < toHour * HOUR; time += 10_000) {
      SplittableRandom random = new SplittableRandom(time);
      int source = random.nextInt(200);
      int target = random.nextInt(200);
      String update =
          random.nextInt(5) == 0
              ? remove(source, target, IN_2004 + time)
              : add(source, target, IN_2004 + time);
      updates.add(update.replace("{", "{\"graph\":\"g" + random.nextInt(GRAPHS) + "\","));
    }
    return updates;
  }

  @Test
  void killedStoppedAndRescaledRunsCommitWhatAnUndisturbedOneDoes() throws Exception {
    Path state = folder.resolve("state");
    Path log = folder.resolve("log");
    List<String> job =
        List.of(Invocation.arguments(JOB, topics.options(), "--checkpoint-dir", state));
    topics.create(3).send(3, history(0, 4.5));

    Process killed = Invocation.spawn(log, List.of(), job, "--checkpoint-every 200ms");
    try {
      awaitSnapshots(4, killed, log);
      Invocation.of(job).isRefused("in use by another run");
      topics.send(3, history(4.5, 8.5));
      awaitSnapshots(5, killed, log);
    } finally {
      killed.destroyForcibly().waitFor();
    }

    topics.send(3, history(8.5, 10.5));
    Process stopped =
        Invocation.spawn(log, List.of(), job, "--parallelism 3 --checkpoint-every 1s");
    try {
      awaitSnapshots(10, stopped, log);
      stopped.destroy();
      assertThat(stopped.waitFor()).as(Invocation.printed(log)).isZero();
    } finally {
      stopped.destroyForcibly().waitFor();
    }
    assertThat(Invocation.printed(log)).contains("resuming from", "the same command continues");
    assertThat(topics.summaries()).as("the half-full window stays open").hasSize(10 * GRAPHS);

    topics.send(3, history(10.5, 12));
    Invocation.of(job, "--bounded --parallelism 2").succeeds();

    Topics undisturbed = new Topics(broker);
    Invocation.of(JOB, "--bounded --topic", topics.input, undisturbed.results()).succeeds();
    assertThat(undisturbed.summaries()).hasSize(12 * GRAPHS);
    assertThat(topics.everything()).isEqualTo(undisturbed.everything());
  }

  private void awaitSnapshots(int perGraph, Process run, Path log) throws Exception {
    Background.waitFor(
        () -> !run.isAlive() || topics.summaries().size() >= perGraph * GRAPHS,
        () -> Invocation.printed(log));
    assertThat(run.isAlive()).as(Invocation.printed(log)).isTrue();
  }

  @Test
  void boundedRunsCatchUpAndLeaveTodaysWindowOpen() throws Exception {
    Path state = folder.resolve("state");
    // No window of this length ends while the test runs.
    String job = "run --bounded --every 10000d " + topics.options();
    topics.create(2).send(2, List.of(add("a", "b", DAY), add("b", "a", DAY)));
    Invocation.of(job, "--checkpoint-dir", state).succeeds();
    assertThat(Invocation.of(job, "--checkpoint-dir", state).succeeds().err())
        .contains("read 0 updates and wrote 0 snapshots");

    topics.send(2, List.of(add("b", "c", IN_2004), add("c", "d", System.currentTimeMillis())));
    assertThat(Invocation.of(job, "--checkpoint-dir", state).succeeds().err())
        .contains("read 2 updates and wrote 1 snapshot");
    assertThat(topics.summaries()).extracting(SnapshotSummary::getEdges).containsExactly(2L, 3L);

    Path savepoint;
    try (Stream<Path> stopped = Files.list(state.resolve("stopped"))) {
      List<Path> kept = stopped.toList();
      assertThat(kept).hasSize(1);
      savepoint = kept.get(0);
    }
    Invocation.of(job, "--checkpoint-dir", state, "--from-savepoint", savepoint)
        .isRefused("give an empty one");
    String other = topics.create(topics.input + "2", 1).input + "2";
    Invocation.of(job.replace(topics.input, other), "--checkpoint-dir", state)
        .isRefused("was read from the topic '" + topics.input + "'");

    // With no state to keep, the end of the input closes the window that was left open.
    Invocation.of(job, "--from-savepoint", savepoint).succeeds();
    assertThat(topics.summaries())
        .extracting(SnapshotSummary::getEdges)
        .containsExactly(2L, 3L, 4L);
    assertThat(savepoint.resolve("_metadata")).exists();
  }
}
