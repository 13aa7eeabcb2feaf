package io.sccflow.flink.ingest.source;

import io.sccflow.flink.config.Durations;
import io.sccflow.flink.update.Ingested;
import io.sccflow.flink.update.Update;
import java.time.Duration;
import java.time.Instant;

/** Applies {@code --max-future}, reading the wall clock only for an update that may break it. */
final class FutureGuard {
  private final Duration maxFuture;
  private long allowed = Long.MIN_VALUE;

  FutureGuard(Duration maxFuture) {
    this.maxFuture = maxFuture;
  }

  Ingested check(Update update) {
    if (update.time() > allowed) {
      allowed = System.currentTimeMillis() + Math.min(maxFuture.toMillis(), Update.MAX_TIME);
      if (update.time() > allowed) {
        return update.reject(
            "its time, "
                + Instant.ofEpochMilli(update.time())
                + ", is more than --max-future "
                + Durations.format(maxFuture)
                + " ahead of the clock");
      }
    }
    return update;
  }
}
