package io.sccflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The two shell scripts, in a checkout whose Maven and Java only record how they are called. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String MAVEN =
      """
      #!/bin/sh
      echo build >> builds
      echo "noise from Maven"
      [ ! -f broken ] || exit 1
      sleep 0.3
      mkdir -p cli/target/launcher/lib
      touch cli/target/launcher/sccflow.jar
      """;

  @TempDir Path folder;
  private Path checkout;
  private Path link;

  @BeforeEach
  void makeCheckout() throws IOException {
    Path root = Path.of(System.getProperty("sccflow.root"));
    checkout = folder.resolve("my checkout");
    for (String script : List.of("sccflow", "cli/src/main/sh/sccflow")) {
      executable(checkout.resolve(script), Files.readString(root.resolve(script)));
    }
    Files.createFile(checkout.resolve("pom.xml"));
    Files.createFile(checkout.resolve("cli/pom.xml"));
    executable(folder.resolve("bin/mvn"), MAVEN);
    executable(folder.resolve("bin/java"), "#!/bin/sh\nprintf '%s\\n' $$ \"$@\"\n");
    link = Files.createSymbolicLink(folder.resolve("bin/link"), Path.of("../my checkout/sccflow"));
  }

  @Test
  void becomesJavaWithTheUsersFlagsLastAndTheArgumentsIntact() throws Exception {
    Process process = launch("run", "two words", "*");
    List<String> printed = output(process);
    Path jar = checkout.toRealPath().resolve("target/launcher/app/lib/sccflow.jar");
    assertThat(printed)
        .startsWith(Long.toString(process.pid()))
        .endsWith("-Xmx1g", "-Dall=*", "-jar", jar.toString(), "run", "two words", "*")
        .doesNotContain("noise from Maven");
  }

  @Test
  void buildsOnceForTwoAtOnceAndAgainAfterAnEdit() throws Exception {
    for (Process process : List.of(launch("a"), launch("a"))) {
      assertThat(output(process)).endsWith("a");
    }
    assertThat(output(launch("b"))).endsWith("b");
    assertThat(checkout.resolve("builds")).content().hasLineCount(1);

    Files.setLastModifiedTime(
        checkout.resolve("cli/src/main/sh/sccflow"), FileTime.from(Instant.now().plusSeconds(5)));
    assertThat(output(launch("c"))).endsWith("c");
    assertThat(checkout.resolve("builds")).content().hasLineCount(2);
  }

  @Test
  void recoversFromAFailedBuildAndFromAKilledOne() throws Exception {
    Path broken = Files.createFile(checkout.resolve("broken"));
    Process failed = launch("a");
    assertThat(output(failed)).isEmpty();
    assertThat(failed.exitValue()).isEqualTo(1);

    Files.delete(broken);
    Files.createSymbolicLink(
        checkout.resolve("target/launcher/lock"), Path.of(Long.toString(failed.pid())));
    assertThat(output(launch("b"))).endsWith("b");
  }

  private Process launch(String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(link.toString()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
    builder.environment().put("JAVA_HOME", folder.toString());
    builder.environment().put("JAVA_OPTS", "-Xmx1g -Dall=*");
    return builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
  }

  private static List<String> output(Process process) throws Exception {
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    return printed.lines().toList();
  }

  private static void executable(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }
}
