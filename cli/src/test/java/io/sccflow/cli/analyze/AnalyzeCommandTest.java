package io.sccflow.cli.analyze;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sccflow.cli.files.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnalyzeCommandTest {
  /** A cycle b, c, d with a way in and a way out, and an edge apart. */
  private static final String GRAPH = "a b\nb c\nb e\nc d\nd b\nx y\n";

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "'0 1;1 0;2 0;3 1;0 0;1 1;2 2;3 3;4 4', 5, 9, 4, 2",
    "'1 0;2 0', 3, 2, 3, 1",
    "'Aa x;y BB', 4, 2, 4, 2",
    "'7 07;07 7.0;123456789012345678901234567890 123456789012345678901234567891', 5, 3, 5, 2",
    "'ADD,a,b;ADD_VERTEX,z;ADD,b,a', 3, 2, 2, 2",
    "'ADD,a,b;ADD,a,b;ADD,a,b;REMOVE,a,b', 0, 0, 0, 0",
    "'', 0, 0, 0, 0"
  })
  void smallGraphsHaveTheirCountsOnBothEngines(
      String lines, int vertices, int edges, int strong, int weak) throws IOException {
    Path file = file(lines.replace(';', '\n'));
    for (String engine : List.of("auto", "bgss")) {
      JsonNode result =
          Outcome.of(
                  "analyze",
                  file,
                  "--json",
                  "--engine",
                  engine,
                  "--analyses=scc,cc,le-lists,bow-tie")
              .json();
      assertThat(List.of("/vertices", "/edges", "/scc/count", "/cc/count"))
          .map(key -> result.at(key).asInt(-1))
          .containsExactly(vertices, edges, strong, weak);
    }
  }

  @Test
  void jsonHasAKeyForEachAnalysisAskedForAndPhasesOnlyWithStats() throws IOException {
    Path file = file(GRAPH);
    JsonNode plain =
        Outcome.of("analyze", file, "--json", "--analyses=cc,le-lists", "--repeat=2").json();
    assertThat(plain.fieldNames())
        .toIterable()
        .containsExactly("vertices", "edges", "cc", "leLists");
    assertThat(plain.get("cc").fieldNames())
        .toIterable()
        .containsExactly("count", "largest", "seconds");
    JsonNode stats =
        Outcome.of("analyze", file, "--json", "--stats", "--engine=bgss", "--tau=1").json();
    assertThat(stats.at("/scc/phases").findValues("rounds")).anyMatch(rounds -> rounds.asInt() > 0);
  }

  @Test
  void theTextReportIsOnStdoutAndTheGuessOnStderr() throws IOException {
    Outcome outcome = Outcome.of("analyze", file(GRAPH)).succeeded();
    assertThat(outcome.out()).contains("vertices  7\n", "SCC       count 5, largest 3");
    assertThat(outcome.err()).contains("separated by spaces; columns source,target");
  }

  @Test
  void labelsAndTheCondensationShareTheirNumbers() throws IOException {
    Path labels = directory.resolve("labels.tsv");
    Path dag = directory.resolve("dag.tsv");
    Outcome.of(
            "analyze",
            file(GRAPH),
            "--analyses=cc,bow-tie",
            "--labels",
            labels,
            "--condensation",
            dag)
        .succeeded();
    assertThat(Files.readString(labels).replace('\t', ' ').lines())
        .containsExactly(
            "vertex scc cc region",
            "a 0 0 IN",
            "b 1 0 CORE",
            "c 1 0 CORE",
            "e 2 0 OUT",
            "d 1 0 CORE",
            "x 3 1 DISCONNECTED",
            "y 4 1 DISCONNECTED");
    assertThat(Files.readString(dag).replace('\t', ' ').lines())
        .hasSize(6)
        .containsSubsequence("scc size member successors", "0 1 a 1", "1 3 b 2", "2 1 e ")
        .containsSubsequence("3 1 x 4", "4 1 y ");
  }

  @Test
  void leListsDependOnIdsAndTheSeedButNotOnTheOrderOfLines() throws IOException {
    List<String> lists = leLists(GRAPH, 1);
    assertThat(lists).contains("a\ta\t0").containsAnyOf("x\ty\t1", "y\tx\t1");
    assertThat(leLists("x y\nd b\nc d\nb e\nb c\na b\n", 1)).isEqualTo(lists);
    assertThat(leLists(GRAPH, 2)).isNotEqualTo(lists);
  }

  @Test
  void noIdInTheLabelsIsAFormulaOrMoreThanOneCell() throws IOException {
    Path labels = directory.resolve("labels.tsv");
    String ids = "=1+1,+1\n-1,@x\n'q,\"\"\"=2\"\n\" =3\",\"\t=4\"\n\"a\r\n=5\",b\\\033\n";
    Outcome.of("analyze", file(ids), "--separator=,", "--strict", "--labels", labels).succeeded();
    assertThat(Files.readAllLines(labels))
        .map(line -> line.substring(0, line.indexOf('\t')))
        .containsExactly(
            "vertex",
            "'=1+1",
            "'+1",
            "'-1",
            "'@x",
            "''q",
            "'\"=2",
            "' =3",
            "\\t=4",
            "a\\r\\n=5",
            "b\\\\\\u001b");
  }

  @Test
  void aBadLineIsAWarningOrUnderStrictARefusal() throws IOException {
    Path file = file("a b\nc\nb a\n");
    Outcome outcome = Outcome.of("analyze", file, "--json");
    assertThat(outcome.json().get("edges").asInt()).isEqualTo(2);
    assertThat(outcome.err()).contains("line 2: ADD needs a target", "skipped 1 unusable line");
    Outcome.of("analyze", file, "--strict").assertRefused("line 2: ADD needs a target");
  }

  @Test
  void wrongUsageIsRefusedAndHarmsNoFile() throws IOException {
    Path file = file(GRAPH);
    Outcome.of("analyze", directory.resolve("gone")).assertRefused("no such file");
    for (String option : List.of("--threads", "--repeat", "--tau", "--analyses")) {
      Outcome.of("analyze", file, option, 0).assertRefused(option);
    }
    Outcome.of("analyze", file, "--labels", file).assertRefused("would overwrite");
    Outcome.of("analyze", file, "--labels", directory.resolve("no/x")).assertRefused("--labels");
    assertThat(file).hasContent(GRAPH);
  }

  private List<String> leLists(String graph, int seed) throws IOException {
    Path lists = directory.resolve("lists.tsv");
    Outcome.of("analyze", file(graph), "--le-lists", lists, "--seed", seed).succeeded();
    return Files.readAllLines(lists).stream().sorted().toList();
  }

  private Path file(String content) throws IOException {
    return Files.writeString(directory.resolve("edges"), content);
  }
}
