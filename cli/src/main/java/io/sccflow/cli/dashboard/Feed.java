package io.sccflow.cli.dashboard;

import java.io.IOException;
import java.time.Duration;

/** Brings the records of the five streams into an index. One thread uses it. */
interface Feed extends AutoCloseable {
  /**
   * Reads some records, and calls {@link ResultIndex#caughtUp} once it has read all that were
   * there. After a failure, the next call goes on where this one was.
   *
   * @return how long to pause before the next call
   */
  Duration advance(ResultIndex index) throws IOException;

  /** Names the source for the user, such as "the topics sccflow.*". */
  String describe();

  @Override
  void close();
}
