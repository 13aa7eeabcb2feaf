package io.sccflow.cli.deploy;

import static io.sccflow.cli.deploy.StoredSavepointTest.GRAPHS;
import static org.assertj.core.api.Assertions.assertThat;

import io.sccflow.avro.wire.ResultStream;
import io.sccflow.cli.broker.EmbeddedBroker;
import io.sccflow.cli.broker.SharedBroker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * Writes a canonical savepoint of today's format under {@code cli/target/savepoints}, for a release
 * that brings a new format to keep beside the older ones. It runs only as {@code
 * -Dtest=SavepointMaker}.
 */
@ExtendWith(SharedBroker.class)
class SavepointMaker {
  @Test
  void make(EmbeddedBroker broker, @TempDir Path folder) throws Exception {
    Path target = Path.of(System.getProperty("sccflow.root"), "cli/target/savepoints");
    Rest rest = new Rest(Spawned.freePorts(1).get(0));
    try (History history = new History(broker.bootstrapServers(), StoredSavepointTest.TOPIC);
        EmbeddedJob job = new EmbeddedJob(folder)) {
      List<String> options = new ArrayList<>(history.options());
      options.add("--checkpoint-every=300ms");
      options.add("--flink=rest.bind-port=" + rest.port());
      // State that is inlined in the metadata is named by its absolute path.
      options.add("--flink=execution.checkpointing.data-inline-threshold=0");
      job.submit(options);
      // With a checkpoint after each hour, the first becomes an image and the others its patches.
      for (int hour = 0; hour < StoredSavepointTest.STORED_HOURS; hour++) {
        int snapshots = hour * GRAPHS;
        history.send(StoredSavepointTest.updatesOf(hour));
        job.await(
            "hour " + hour + " is committed",
            () ->
                history.hasCommitted(ResultStream.DEAD_LETTERS, 1)
                    && history.hasCommitted(ResultStream.SUMMARIES, snapshots)
                    && !history.hasOpenTransaction());
      }
      String path = "/jobs/" + rest.get("/jobs").at("/jobs/0/id").asText() + "/savepoints";
      String request =
          rest.post(path, Map.of("formatType", "CANONICAL", "target-directory", target.toString()))
              .path("request-id")
              .asText();
      job.await("it is written", () -> rest.get(path + "/" + request).hasNonNull("operation"));
      String location = rest.get(path + "/" + request).at("/operation/location").asText();
      assertThat(location).isNotEmpty();
      System.out.println(location);
    }
  }
}
