package io.sccflow.cli.generate;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sccflow.cli.files.Outcome;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class GenerateCommandTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "path, --seed=1, 99, 100", "path, --undirected, 198, 1", "cycle, --shuffle, 100, 1",
    "star, --urls, 198, 1", "chain, --seed=1, 149, 50", "torus, --keep=1, 400, 1"
  })
  void aShapeHasTheCountsThatItsDefinitionGives(String kind, String option, int edges, int strong)
      throws IOException {
    JsonNode result = analyze("g.txt", kind, "--vertices=100", option);
    assertThat(List.of("/vertices", "/edges", "/scc/count"))
        .map(key -> result.at(key).asInt())
        .containsExactly(100, edges, strong);
  }

  @ParameterizedTest
  @EnumSource
  void everyFormatHoldsTheSameGraph(GenerateCommand.Kind kind) throws IOException {
    Set<String> counts = new HashSet<>();
    for (String name : List.of("g.txt.gz", "g.jsonl", "g.bin")) {
      JsonNode result = analyze(name, kind, "--vertices=200");
      counts.add(result.get("edges") + " " + result.at("/scc/largest"));
    }
    assertThat(counts).hasSize(1).noneMatch(count -> count.startsWith("0 "));
  }

  @Test
  void gbbsBinaryHasThePublishedLayout() throws IOException {
    Path file = directory.resolve("g.bin");
    Outcome.of("generate", "path", "--vertices=3", "-o", file).succeeded();
    ByteBuffer expected = ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN);
    LongStream.of(3, 2, 64, 0, 1, 2, 2).forEach(expected::putLong);
    assertThat(file).hasBinaryContent(expected.putInt(1).putInt(2).array());
  }

  @Test
  void theSeedAloneDecidesTheOutput() {
    String first = Outcome.of("generate", "rmat", "--vertices=64", "--span=1m").succeeded().out();
    assertThat(Outcome.of("generate", "rmat", "--vertices=64", "--span=1m").out()).isEqualTo(first);
    assertThat(Outcome.of("generate", "rmat", "--vertices=64", "--span=1m", "--seed=1").out())
        .isNotEqualTo(first);
  }

  @Test
  void aStreamRisesInTimeAndRemovesOnlyLiveEdges() throws IOException {
    Object[] options = {"cycle", "--vertices=500", "--span=1h", "--remove=0.3"};
    int edges = analyze("s.tsv", options).get("edges").asInt();
    List<String[]> rows =
        Files.readAllLines(directory.resolve("s.tsv")).stream()
            .skip(1)
            .map(l -> l.split("\t"))
            .toList();
    Set<String> live = new HashSet<>();
    for (String[] row : rows) {
      assertThat(row[2].equals("ADD") ? live.add(row[0]) : live.remove(row[0])).isTrue();
    }
    assertThat(edges).isEqualTo(live.size()).isBetween(300, 400);
    assertThat(rows.stream().map(row -> Double.valueOf(row[3])).toList())
        .isSorted()
        .startsWith(1_704_067_200.0)
        .endsWith(1_704_070_792.8);
    assertThat(analyze("s.jsonl", options).get("edges").asInt()).isEqualTo(edges);
  }

  @ParameterizedTest
  @CsvSource({
    "--vertices=0, --vertices", "--degree=999999, edges", "--remove=0.5, --span",
    "--span=soon, duration", "--format=gbbs, --output", "--keep=2, --keep"
  })
  void wrongUsageIsRefused(String option, String cause) {
    Outcome.of("generate", "random", option).assertRefused(cause);
  }

  private JsonNode analyze(String name, Object... options) throws IOException {
    Path file = directory.resolve(name);
    Outcome.of(Stream.concat(Stream.of("generate", "-o", file), Stream.of(options)).toArray())
        .succeeded();
    return Outcome.of("analyze", file, "--strict", "--json").json();
  }
}
