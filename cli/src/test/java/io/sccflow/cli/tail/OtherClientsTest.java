package io.sccflow.cli.tail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sccflow.cli.Invocation;
import io.sccflow.cli.broker.EmbeddedBroker;
import io.sccflow.cli.broker.SharedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The whole job between clients that share no code with it: both rest on librdkafka. */
@ExtendWith(SharedBroker.class)
class OtherClientsTest {
  private static final Path EXAMPLES =
      Path.of(System.getProperty("sccflow.root"), "examples", "python");
  private static final ObjectMapper JSON = new ObjectMapper();

  private final EmbeddedBroker broker;
  private final String topic = SharedBroker.uniqueName("clients");
  @TempDir Path scratch;

  OtherClientsTest(EmbeddedBroker broker) {
    this.broker = broker;
  }

  @Test
  void kcatWritesAndReadsJson() throws Exception {
    assumeTrue(works("kcat", "-V"), "kcat is not installed");
    // With -Z, the line that has a key alone is a null value.
    String updates =
        """
        k|{"source":"é","target":7,"timestamp":100}
        k|{"op":"c","before":null,"after":{"source":7,"target":"é"},"ts_ms":200}
        k|not an update
        k|{"op":"add_vertex","source":"z","timestamp":"1970-01-01T00:00:00.3Z"}
        k|{"op":"remove_vertex","source":"z","timestamp":1100}
        k|{"op":"d","before":{"source":7,"target":"é"},"after":null,"ts_ms":1200}
        k|
        k|{"op":"u","before":null,"after":{"source":1,"target":2},"ts_ms":1300}
        """;
    execute(updates, "kcat", "-P", "-Z", "-K|", "-b", broker.bootstrapServers(), "-t", topic);
    runJob("--every=1s", "--output-format=json");

    assertThat(parse(kcat("summaries", "%s")))
        .extracting(
            summary ->
                summary.get("vertices")
                    + " "
                    + summary.get("edges")
                    + " "
                    + summary.at("/scc/largest"))
        .containsExactly("3 2 2", "2 1 1");
    assertThat(kcat("labels", "%k %h %s"))
        .contains("z graph=default,snapshotTime=2000 NULL")
        .anyMatch(
            line -> line.matches("é graph=default,snapshotTime=1000 \\{.*\"vertex\":\"é\".*"));
    assertThat(parse(kcat("dead-letters", "%s")))
        .extracting(letter -> letter.at("/origin/offset").asInt())
        .containsExactly(2, 7);
  }

  @Test
  void thePythonExamplesWriteAndReadAvro() throws Exception {
    String python =
        Stream.of("/usr/bin/python3", "python3")
            .filter(candidate -> works(candidate, "-c", "import avro.io, confluent_kafka"))
            .findFirst()
            .orElse(null);
    assumeTrue(python != null, "no python3 has the packages avro and confluent-kafka");
    String servers = "--bootstrap-servers=" + broker.bootstrapServers();
    execute("é b\nb é\nb c\n", python, "produce.py", servers, "--topic", topic, "--graph=g");
    String unmended =
        """
        import sys, confluent_kafka, single_object
        codec = single_object.Codec("EdgeUpdate")
        mark = single_object.fingerprint(codec.schema.canonical_form.encode())
        codec.header = codec.header[:2] + mark.to_bytes(8, "little")
        producer = confluent_kafka.Producer({"bootstrap.servers": sys.argv[1]})
        producer.produce(sys.argv[2], codec.encode({"graph": "g", "op": "ADD_VERTEX", "source": "z"}))
        producer.flush()
        """;
    execute(unmended, python, "-", broker.bootstrapServers(), topic);
    runJob("--every=36500d", "--analyses=scc,cc,le-lists,bow-tie");

    for (String stream : List.of("labels", "le-lists", "events", "summaries")) {
      List<JsonNode> read =
          parse(
              execute(
                  "",
                  python,
                  "consume.py",
                  stream,
                  servers,
                  "--bounded",
                  "--output-prefix",
                  topic));
      assertThat(read)
          .isNotEmpty()
          .isEqualTo(
              parse(
                  Invocation.of("tail", stream, servers, "--bounded --output-prefix", topic)
                      .out()
                      .lines()
                      .toList()));
      if (stream.equals("labels")) {
        assertThat(read)
            .extracting(label -> label.get("vertex").asText() + " " + label.get("region").asText())
            .containsExactlyInAnyOrder("é CORE", "b CORE", "c OUT", "z DISCONNECTED");
      }
    }
  }

  private void runJob(String schedule, String option) {
    Invocation.of(
            "run --bounded --topic",
            topic,
            "--output-prefix",
            topic,
            "--bootstrap-servers",
            broker.bootstrapServers(),
            schedule,
            option)
        .succeeds();
  }

  private List<String> kcat(String stream, String format) throws Exception {
    return execute(
        "",
        "kcat",
        "-C",
        "-e",
        "-Z",
        "-b",
        broker.bootstrapServers(),
        "-t",
        topic + "." + stream,
        "-f",
        format + "\\n");
  }

  private boolean works(String... command) {
    try {
      execute("", command);
      return true;
    } catch (IOException | InterruptedException e) {
      return false;
    }
  }

  private List<String> execute(String input, String... command)
      throws IOException, InterruptedException {
    Path out = scratch.resolve("out");
    Path err = scratch.resolve("err");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(EXAMPLES.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().put("PYTHONUTF8", "1");
    builder.environment().put("PYTHONDONTWRITEBYTECODE", "1");
    Process process =
        builder.redirectInput(Files.writeString(scratch.resolve("in"), input).toFile()).start();
    try {
      if (!process.waitFor(2, TimeUnit.MINUTES) || process.exitValue() != 0) {
        throw new IOException(String.join(" ", command) + " failed: " + Files.readString(err));
      }
      return Files.readAllLines(out, UTF_8);
    } finally {
      process.destroyForcibly();
    }
  }

  private static List<JsonNode> parse(List<String> lines) throws IOException {
    List<JsonNode> records = new ArrayList<>();
    for (String line : lines) {
      records.add(JSON.readTree(line));
    }
    return records;
  }
}
