package io.sccflow.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.sccflow.cli.Invocation;
import io.sccflow.flink.job.JobMain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileRunTest {
  private static final String EDGES = "source,target,time\na,b,1000000\nb,a,1000100\nb,c,1000200\n";

  @TempDir Path folder;

  static List<String> lines(Path output, String stream) throws IOException {
    List<String> lines = new ArrayList<>();
    try (Stream<Path> files = Files.list(output.resolve(stream))) {
      for (Path file : files.sorted().toList()) {
        if (file.getFileName().toString().startsWith("part-")) {
          lines.addAll(Files.readAllLines(file));
        }
      }
    }
    return lines;
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("my edges.csv"), text);
  }

  private Invocation run(Path input, Object... more) {
    List<String> rest = List.of(Invocation.arguments(more));
    return Invocation.of(
        "run --output-format json --input", input, "--output", folder.resolve("out"), rest);
  }

  @Test
  void badLinesAreDeadLettersUnlessTheRunIsStrict() throws IOException {
    Path input = write(EDGES + "lonely\nx,y,99999999999\n");
    assertThat(run(input).succeeds().err())
        .contains("warning: a dead letter from " + input + ", line 5", "2 dead letters")
        .contains("read 3 updates and wrote 1 snapshot, 3 labels");
    assertThat(lines(folder.resolve("out"), "dead-letters"))
        .hasSize(2)
        .anyMatch(letter -> letter.contains("--max-future"));
    assertThat(lines(folder.resolve("out"), "summaries"))
        .singleElement()
        .asString()
        .contains("\"snapshotTime\":1000200001", "\"edges\":3");

    run(input).isRefused("--overwrite", "--checkpoint-dir");
    run(input, "--overwrite --strict").isRefused(input + ", line 5", "--strict");
  }

  @Test
  void theJarsMainTakesTheSameOptions() throws Exception {
    Path output = folder.resolve("out");
    JobMain.main(
        Invocation.arguments(
            "--every 1m --output-format json --flink rest.bind-address=127.0.0.1",
            "--flink jobmanager.bind-host=127.0.0.1 --input",
            write(EDGES),
            "--output",
            output,
            "--checkpoint-dir",
            folder.resolve("state")));
    assertThat(lines(output, "summaries")).hasSize(3);
  }

  @Test
  void aSecondRunAddsOnlyWhatIsNewAndUnusableStateIsLeftAlone() throws IOException {
    Path input = write(EDGES);
    Path state = folder.resolve("state");
    List<String> options = List.of("--every", "1m", "--checkpoint-dir", state.toString());
    run(input, options).succeeds();
    Files.writeString(input, "c,a,1000300\n", StandardOpenOption.APPEND);
    assertThat(run(input, options).succeeds().err())
        .contains("resuming from", "read 1 update and wrote 1 snapshot");
    assertThat(lines(folder.resolve("out"), "summaries")).hasSize(4);

    Map<Path, String> before = contents(state);
    run(input, options, "--retain 1h").isRefused("--retain 1h");
    Invocation.of("run --input", input, options, "--output", folder.resolve("elsewhere"))
        .isRefused("belongs to the results in", "--rewrite-labels");
    run(write(EDGES.replace("b,c", "b,d")), options).isRefused("do not start with the updates");
    assertThat(contents(state)).isEqualTo(before);

    Path metadata =
        before.keySet().stream()
            .filter(file -> file.endsWith("_metadata"))
            .findFirst()
            .orElseThrow();
    byte[] whole = Files.readAllBytes(metadata);
    Files.write(metadata, Arrays.copyOf(whole, whole.length / 2));
    before = contents(state);
    run(input, options).isRefused("cannot be restored, and is left as it was");
    assertThat(contents(state)).isEqualTo(before);
  }

  @Test
  void aMissingStateFileIsRefused() throws IOException {
    Path input = write(EDGES);
    Path state = folder.resolve("state");
    List<String> options =
        List.of(
            "--checkpoint-dir=" + state, "--flink=execution.checkpointing.data-inline-threshold=0");
    run(input, options).succeeds();
    for (Path file : contents(state.resolve("stopped")).keySet()) {
      if (!file.endsWith("_metadata")) {
        Files.delete(file);
      }
    }
    Map<Path, String> before = contents(state);
    run(input, options).isRefused("cannot be restored, and is left as it was");
    assertThat(contents(state)).isEqualTo(before);
  }

  private static Map<Path, String> contents(Path directory) throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(file, Integer.toHexString(Arrays.hashCode(Files.readAllBytes(file))));
      }
    }
    return contents;
  }
}
