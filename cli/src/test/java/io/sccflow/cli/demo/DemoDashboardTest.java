package io.sccflow.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.sccflow.cli.Invocation;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class DemoDashboardTest {
  @Test
  @Timeout(180)
  void servesALiveGraphUntilItIsToldToStop(@TempDir Path scratch) throws Exception {
    Path log = scratch.resolve("log");
    Process demo = Invocation.spawn(log, List.of(), "demo --dashboard --port 0");
    try {
      while (!knowsTheGoBetween(Invocation.printed(log))) {
        assertThat(demo.isAlive()).as(Invocation.printed(log)).isTrue();
        Thread.sleep(200);
      }
      demo.destroy();
      assertThat(demo.waitFor()).as(Invocation.printed(log)).isZero();
    } finally {
      demo.destroyForcibly();
    }
  }

  private static boolean knowsTheGoBetween(String printed) throws Exception {
    String url =
        printed.lines().filter(line -> line.matches("http://.*/")).findFirst().orElse(null);
    if (url == null) {
      return false;
    }
    try (InputStream answer =
        URI.create(url + "api/vertex?id=" + Town.GO_BETWEEN).toURL().openStream()) {
      return new ObjectMapper().readTree(answer).get("exists").asBoolean();
    }
  }
}
