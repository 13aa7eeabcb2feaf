package io.sccflow.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class BarTest {
  private final StringWriter screen = new StringWriter();

  @Test
  @Timeout(60)
  void longWorkOnATerminalShowsABarAndErasesIt() throws InterruptedException {
    try (Bar bar = new Bar(new PrintWriter(screen), "reading", true, true, Duration.ZERO)) {
      bar.show(25 << 20, 100 << 20);
      while (!screen.toString().contains("%")) {
        Thread.sleep(10);
      }
    }
    assertThat(screen.toString()).contains("reading", "25%", "MB").endsWith("    \r");
  }

  @Test
  void aPipeOrShortWorkShowsNothing() {
    try (Bar piped = new Bar(new PrintWriter(screen), "reading", true, false, Duration.ZERO);
        Bar brief = new Bar(new PrintWriter(screen), "reading", true, true, Duration.ofDays(1))) {
      piped.show(1, 2);
      brief.show(1, 2);
    }
    assertThat(screen.toString()).isEmpty();
  }
}
