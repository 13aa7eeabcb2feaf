package io.sccflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A command that has run, as its user sees it. */
public record Invocation(int exitCode, String out, String err) {
  /** Runs a command in this JVM. Strings are split at spaces, and lists are spliced in whole. */
  public static Invocation of(Object... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Main.run(arguments(words), new PrintWriter(out), new PrintWriter(err));
    return new Invocation(code, out.toString(), err.toString());
  }

  /** Starts a command in a JVM of its own, with both its streams going to a file. */
  public static Process spawn(Path log, List<String> jvmFlags, Object... words) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.add("-Djava.io.tmpdir=" + Files.createTempDirectory(log.getParent(), "tmp"));
    command.addAll(jvmFlags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(arguments(words)));
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }

  /** Returns what a spawned command has printed so far. */
  public static String printed(Path log) throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  public static String[] arguments(Object... words) {
    return Stream.of(words)
        .flatMap(
            word -> {
              if (word instanceof String text) {
                return Stream.of(text.split(" ", -1));
              }
              return word instanceof List<?> list ? list.stream() : Stream.of(word);
            })
        .map(Object::toString)
        .toArray(String[]::new);
  }

  public Invocation succeeds() {
    assertThat(exitCode).as(err).isZero();
    return this;
  }

  /** Checks for exit code 2, a last line with all the words, and no stack trace. */
  public Invocation isRefused(String... words) {
    assertThat(exitCode).as(err).isEqualTo(2);
    assertThat(err.lines()).allMatch(line -> line.startsWith("sccflow: "));
    assertThat(err.lines().reduce("", (first, second) -> second)).contains(words);
    return this;
  }
}
