package io.sccflow.cli.deploy;

import java.nio.file.Path;

/** {@code sccflow broker}, on a port and a directory that outlive it. */
final class BrokerProcess implements AutoCloseable {
  private final Spawned broker;
  private final Path data;
  private final int port;

  BrokerProcess(Path folder) throws Exception {
    broker = new Spawned(folder);
    data = folder.resolve("data");
    port = Spawned.freePorts(1).get(0);
  }

  String servers() {
    return "127.0.0.1:" + port;
  }

  void start() throws Exception {
    // A broker that was killed is not let back in until its old session has run out.
    broker.start("broker --set broker.session.timeout.ms=3000 --port", port, "--data-dir", data);
    Deployment.waitFor(
        "the broker is ready", () -> broker.printedAlive().lines().anyMatch("ready"::equals));
  }

  void kill() throws InterruptedException {
    broker.kill();
  }

  @Override
  public void close() throws InterruptedException {
    broker.close();
  }
}
