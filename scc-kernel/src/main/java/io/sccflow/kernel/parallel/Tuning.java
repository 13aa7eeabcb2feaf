package io.sccflow.kernel.parallel;

/**
 * Thresholds that change how work is divided, never its result. Tests shrink them so that small
 * graphs take the paths of large ones.
 *
 * @param tau neighbours a local search looks at before it hands the rest to the bag
 * @param firstChunk slots in the hash bag's first chunk
 * @param grain simple steps that are worth handing to another thread
 * @param tableLimit the most slots a pair table starts a batch with
 */
public record Tuning(int tau, int firstChunk, int grain, int tableLimit) {
  public static final Tuning DEFAULT = new Tuning(512, 1 << 10, 1 << 11, Integer.MAX_VALUE);

  public Tuning withTau(int newTau) {
    return new Tuning(newTau, firstChunk, grain, tableLimit);
  }
}
