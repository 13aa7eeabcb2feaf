package io.sccflow.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.sccflow.cli.Invocation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An sccflow command in a process of its own, which can be killed and started again. */
final class Spawned implements AutoCloseable {
  private final Path folder;
  private final List<String> jvmFlags = new ArrayList<>(Deployment.QUICK_JVM);
  private Process process;
  private Path log;
  private int lives;

  Spawned(Path folder, String... jvmFlags) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.jvmFlags.addAll(List.of(jvmFlags));
  }

  /** Returns ports of the loopback interface that are free, and differ. */
  static List<Integer> freePorts(int count) throws IOException {
    if (count == 0) {
      return new ArrayList<>();
    }
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      List<Integer> ports = freePorts(count - 1);
      ports.add(socket.getLocalPort());
      return ports;
    }
  }

  void start(Object... words) throws IOException {
    log = folder.resolve(++lives + ".log");
    process = Invocation.spawn(log, jvmFlags, words);
  }

  long pid() {
    return process.pid();
  }

  /** What this life has printed, having checked that it goes on. */
  String printedAlive() throws IOException {
    boolean alive = process.isAlive();
    String printed = Invocation.printed(log);
    assertThat(alive).as("alive; %s holds %s", log, printed).isTrue();
    return printed;
  }

  void kill() throws InterruptedException {
    if (process != null) {
      process.destroyForcibly().waitFor();
    }
  }

  @Override
  public void close() throws InterruptedException {
    kill();
  }
}
