package io.sccflow.cli.analyze;

import static io.sccflow.cli.files.Outcome.shared;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.sccflow.cli.files.Outcome;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public data sets, read with no option, give the answers that others computed. */
class PublishedAnswersTest {
  private static final List<String> COLUMNS =
      List.of(
          "/vertices /edges /scc/count /scc/largest /cc/count /cc/largest /bowTie/core /bowTie/in /bowTie/out /bowTie/tubes /bowTie/tendrils /bowTie/disconnected"
              .split(" "));

  @TempDir Path directory;

  @TestFactory
  Stream<DynamicTest> everyStaticGraphHasItsCounts() throws IOException {
    return Files.readAllLines(shared("expected/static.tsv")).stream()
        .skip(1)
        .map(line -> List.of(line.split("\t")))
        .map(row -> DynamicTest.dynamicTest(row.get(0), () -> assertCounts(row)));
  }

  @ParameterizedTest
  @CsvSource({
    "formats/graphalytics-wcc/dir-output, formats/graphalytics-wcc/dir-input",
    "formats/graphalytics-wcc/undir-output, formats/graphalytics-wcc/undir-input",
    "deletions/p2p-31-WCC.gz, deletions/p2p-31.e.gz"
  })
  void weakComponentsAreThePublishedOnes(String answer, String input) throws IOException {
    Path labels = directory.resolve("labels.tsv");
    Outcome.of("analyze", shared("data/" + input), "--analyses=cc", "--labels", labels).succeeded();
    assertThat(partition(Files.readAllLines(labels).stream().skip(1)).equals(published(answer)))
        .isTrue();
  }

  @Test
  void aBaseAndItsDeltaGiveTheWholeGraph() throws IOException {
    Path labels = directory.resolve("labels.tsv");
    JsonNode result =
        Outcome.of(
                "analyze",
                shared("data/deletions/p2p-31.e.mutable_base.gz"),
                shared("data/deletions/p2p-31.e.mutable_delta.gz"),
                "--analyses=cc",
                "--strict",
                "--json",
                "--labels=" + labels)
            .json();
    assertThat(result.get("edges").asInt()).isEqualTo(147_892);
    Set<Set<String>> found = partition(Files.readAllLines(labels).stream().skip(1));
    assertThat(found.equals(published("deletions/p2p-31-WCC.gz"))).isTrue();
  }

  @Test
  void theJobReplaysThemToThePublishedComponentsAndToTheLeListsOfAnalyze() throws IOException {
    Path base = shared("data/deletions/p2p-31.e.mutable_base.gz");
    Path delta = shared("data/deletions/p2p-31.e.mutable_delta.gz");
    Path out = directory.resolve("out");
    Outcome.of(
            "run",
            "--input",
            base,
            delta,
            "--strict",
            "--analyses=cc,le-lists",
            "--seed=5",
            "--output",
            out,
            "--output-format=json")
        .succeeded();
    Stream<String> labels =
        records(out.resolve("labels")).stream()
            .map(r -> r.get("vertex").asText() + " " + r.get("cc"));
    assertThat(partition(labels).equals(published("deletions/p2p-31-WCC.gz"))).isTrue();

    Set<String> entries = new HashSet<>(Set.of("vertex\tentry\tdistance"));
    for (JsonNode list : records(out.resolve("le-lists"))) {
      for (JsonNode entry : list.get("entries")) {
        entries.add(
            list.get("vertex").asText()
                + "\t"
                + entry.get("vertex").asText()
                + "\t"
                + entry.get("distance"));
      }
    }
    Path lists = directory.resolve("lists.tsv");
    Outcome.of("analyze", base, delta, "--seed=5", "--le-lists", lists).succeeded();
    assertThat(entries.equals(new HashSet<>(Files.readAllLines(lists)))).isTrue();
  }

  private static List<JsonNode> records(Path stream) throws IOException {
    List<JsonNode> records = new ArrayList<>();
    ObjectReader json = new ObjectMapper().readerFor(JsonNode.class);
    try (Stream<Path> files = Files.walk(stream)) {
      for (Path part : files.filter(file -> file.toString().endsWith(".jsonl")).toList()) {
        records.addAll(json.<JsonNode>readValues(part.toFile()).readAll());
      }
    }
    return records;
  }

  private static void assertCounts(List<String> row) throws IOException {
    Path file = shared("data/" + row.get(0));
    JsonNode result =
        Outcome.of("analyze", file, "--analyses=scc,cc,bow-tie", "--strict", "--json").json();
    List<String> found = new ArrayList<>(List.of(row.get(0)));
    for (String column : COLUMNS) {
      found.add(row.get(found.size()).equals("-") ? "-" : result.at(column).asText());
    }
    assertThat(found).isEqualTo(row);
  }

  private static Set<Set<String>> published(String name) throws IOException {
    try (InputStream file = Files.newInputStream(shared("data/" + name));
        InputStream in = name.endsWith(".gz") ? new GZIPInputStream(file) : file) {
      return partition(new String(in.readAllBytes(), UTF_8).lines());
    }
  }

  private static Set<Set<String>> partition(Stream<String> lines) {
    return new HashSet<>(
        lines
            .map(line -> line.split("\\s"))
            .collect(groupingBy(cells -> cells[1], mapping(cells -> cells[0], toSet())))
            .values());
  }
}
