package io.sccflow.flink.emit;

/**
 * What a run knows about the output of the run that it resumes.
 *
 * @param settledThrough the last checkpoint whose transactions need not commit, because they are
 *     known to have or because the user has accepted their loss; 0 for none
 * @param rewriting whether the tables are being written again in full
 */
public record Recovery(long settledThrough, boolean rewriting) {
  /** For a fresh run, or one that knows nothing. */
  public static final Recovery NONE = new Recovery(0, false);
}
