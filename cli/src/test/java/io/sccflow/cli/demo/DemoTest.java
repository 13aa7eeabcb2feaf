package io.sccflow.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.sccflow.cli.Invocation;
import org.junit.jupiter.api.Test;

class DemoTest {
  @Test
  void tellsHowCommunitiesFormMergeAndBreakUp() {
    Invocation demo = Invocation.of("demo").succeeds();
    assertThat(demo.out())
        .containsSubsequence(
            "Day 1.",
            "BORN     SCC",
            "400 members",
            "Day 2.",
            "CHANGED  SCC",
            "440 members, was 400",
            "Day 3.",
            "MERGED   CC",
            "250 in -> 440 in the core -> 0 out",
            "Day 4.",
            "MERGED   SCC",
            "690 members",
            "Day 5.",
            "690 in the core -> 60 out",
            "Day 6.",
            "No records",
            "Day 7.",
            "SPLIT    SCC",
            "249 members",
            "Day 8.",
            "ENDED    SCC",
            "its 60 members are gone",
            "day 7: gone",
            "LE-list",
            "garden/1 at distance 0",
            "ADD needs a target");
    assertThat(demo.err()).doesNotContain("Exception", "WARN");
  }
}
