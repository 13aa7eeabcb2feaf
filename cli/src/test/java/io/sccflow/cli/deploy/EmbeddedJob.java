package io.sccflow.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** {@code sccflow run}, which comes back from each kill at another parallelism. */
final class EmbeddedJob implements Deployment {
  private final Spawned run;
  private List<String> options = List.of();
  private int parallelism = 2;

  EmbeddedJob(Path folder, String... jvmFlags) throws IOException {
    run = new Spawned(folder, jvmFlags);
  }

  @Override
  public void submit(List<String> options) throws IOException {
    this.options = options;
    run.start("run --parallelism", parallelism, options);
  }

  @Override
  public void kill(long pid) throws IOException, InterruptedException {
    assertThat(pid).isEqualTo(run.pid());
    run.kill();
    parallelism = parallelism % 3 + 1;
    submit(options);
  }

  @Override
  public void checkRunning() throws IOException {
    run.printedAlive();
  }

  @Override
  public void close() throws InterruptedException {
    run.close();
  }
}
