package io.sccflow.flink.ingest.source;

import io.sccflow.flink.update.UnusableInputException;
import org.apache.flink.runtime.execution.SuppressRestartsException;

/** Failures that Flink should not answer with a restart, because they would only recur. */
final class Refusal {
  private Refusal() {}

  static RuntimeException of(String message) {
    return new SuppressRestartsException(new UnusableInputException(message));
  }
}
