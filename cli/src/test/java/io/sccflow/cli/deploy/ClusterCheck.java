package io.sccflow.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sccflow.avro.ComponentEvent;
import io.sccflow.cli.Invocation;
import io.sccflow.cli.broker.EmbeddedBroker;
import io.sccflow.cli.broker.SharedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** {@code deploy/check cluster}. Its name keeps it out of the default build. */
@ExtendWith(SharedBroker.class)
class ClusterCheck {
  @Test
  void flinkComesFromTheClusterAndAllElseFromTheJar() throws IOException {
    List<String> cluster = new ArrayList<>();
    try (Stream<Path> jars = Files.list(Cluster.BUILT.resolve("lib"))) {
      for (Path jar : jars.toList()) {
        cluster.addAll(classesIn(jar));
      }
    }
    List<String> job = classesIn(Cluster.BUILT.resolve("sccflow-job.jar"));
    for (String ours : List.of("io/sccflow/", "org/apache/kafka/", "org/apache/avro/")) {
      assertThat(job).anyMatch(name -> name.startsWith(ours));
      assertThat(cluster).noneMatch(name -> name.startsWith(ours));
    }
    cluster.removeIf(name -> !name.startsWith("org/apache/flink/"));
    job.removeIf(name -> !name.startsWith("org/apache/flink/"));
    assertThat(cluster).contains("org/apache/flink/runtime/taskmanager/Task.class");
    assertThat(job.stream().filter(cluster::contains)).isEmpty();
  }

  private static List<String> classesIn(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return new ArrayList<>(
          zip.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")).toList());
    }
  }

  @Test
  void aSavepointAtParallelismOneResumesAtThreeWithTheSameIds(
      EmbeddedBroker broker, @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
      throws Exception {
    SplittableRandom random = new SplittableRandom(3);
    try (History history = new History(broker.bootstrapServers());
        Cluster cluster =
            new Cluster(folder.resolve("cluster"), List.of("heartbeat.interval=500ms"))) {
      cluster.submit(options(history, folder.resolve("first"), "--parallelism 1"));
      history.extend(8, random);
      cluster.await("the first job has caught up", history::isCaughtUp);
      assertThat(summariesByTaskManager(cluster)).hasSize(1);
      String stopped =
          cluster.script("flink stop --savepointPath", folder.resolve("saved"), cluster.job());
      Path savepoint = Path.of(stopped.replaceFirst("(?s).*Path: file:", "").strip());
      Instant last = History.hour(history.hours() - 1);

      cluster.submit(
          options(
              history, folder.resolve("second"), "--parallelism 3 --from-savepoint", savepoint));
      history.extend(8, random);
      cluster.await("the second job has caught up", history::isCaughtUp);
      cluster.await(
          "its accumulators have arrived",
          () ->
              summariesByTaskManager(cluster).values().stream().mapToLong(n -> n).sum()
                  >= 8 * History.GRAPHS);
      Map<String, Long> summaries = summariesByTaskManager(cluster);
      assertThat(summaries).hasSize(2).allSatisfy((name, n) -> assertThat(n).isPositive());

      Results results = history.committed();
      assertThat(results.differencesFrom(history.undisturbedSoFar())).isEmpty();
      List<String> kept = new ArrayList<>(components(results.at(last::isBefore)));
      kept.retainAll(components(results.at(time -> !time.isAfter(last))));
      assertThat(kept).as("ids with events on both sides of the savepoint").isNotEmpty();
      System.out.printf(
          "%d records equal the undisturbed run's; %d ids have events on both sides of the"
              + " savepoint; snapshots by TaskManager after it: %s%n",
          results.records().size(), kept.size(), summaries.values());
    }
  }

  private static List<String> options(History history, Path state, Object... more) {
    return List.of(
        Invocation.arguments(
            history.options(),
            "--checkpoint-every 1s --checkpoint-dir",
            state,
            List.of(Invocation.arguments(more))));
  }

  private static List<String> components(Results results) {
    return results.all(ComponentEvent.class).stream()
        .map(event -> event.getGraph() + event.getKind() + event.getComponent())
        .distinct()
        .toList();
  }

  /** Counts the summaries that each TaskManager's subtasks of the last vertex have written. */
  private static Map<String, Long> summariesByTaskManager(Cluster cluster) throws IOException {
    JsonNode vertices = cluster.about("").path("vertices");
    String vertex = "/vertices/" + vertices.get(vertices.size() - 1).path("id").asText();
    JsonNode placed = cluster.about(vertex).path("subtasks");
    Map<String, Long> summaries = new HashMap<>();
    for (JsonNode subtask : cluster.about(vertex + "/subtasks/accumulators").path("subtasks")) {
      long count = 0;
      for (JsonNode counter : subtask.path("user-accumulators")) {
        if (counter.path("name").asText().equals("sccflow.summaries")) {
          count = counter.path("value").asLong();
        }
      }
      JsonNode place = placed.get(subtask.path("subtask").asInt());
      summaries.merge(place.path("taskmanager-id").asText(), count, Long::sum);
    }
    return summaries;
  }
}
