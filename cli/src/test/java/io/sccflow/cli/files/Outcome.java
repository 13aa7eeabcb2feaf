package io.sccflow.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sccflow.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What a command that ran in this JVM left behind. */
public record Outcome(int code, String out, String err) {
  public static Outcome of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Stream.of(args).map(String::valueOf).toArray(String[]::new);
    int code = Main.run(words, new PrintWriter(out), new PrintWriter(err));
    return new Outcome(code, out.toString(), err.toString());
  }

  /** A file of the public data sets, whose absence skips the test. */
  public static Path shared(String name) {
    Path path = Path.of(System.getProperty("sccflow.root"), "..", "shared", name);
    assumeTrue(Files.exists(path), "the data sets are not beside the checkout");
    return path;
  }

  public Outcome succeeded() {
    assertThat(code).as(err).isZero();
    return this;
  }

  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(succeeded().out);
  }

  /** Checks for exit code 2, no result, and a last line that names the cause. */
  public void assertRefused(String cause) {
    assertThat(code).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err.lines().toList()).allMatch(line -> line.startsWith("sccflow: "));
    assertThat(err.lines().reduce("", (first, second) -> second)).contains(cause);
  }
}
