package io.sccflow.kernel;

import io.sccflow.kernel.parallel.Hashing;
import java.util.List;

/**
 * Estimates how many vertices lie within a distance of a vertex, itself included and direction
 * ignored, from k sets of LE-lists with independent random ranks (Cohen, JCSS 1997).
 *
 * <p>Read as exponential variables, the least of N ranks is exponential with rate N, and the lists
 * give that least rank for every distance. So (k − 1) ÷ (the sum of the k least ranks) estimates N
 * without bias, with a relative standard error of 1 ÷ √(k − 2) whatever N is: 25% for k = 18, 10%
 * for k = 102. Estimates for different vertices share the ranks, so their errors are correlated.
 */
public final class NeighbourhoodSizes {
  /** With fewer, the variance is infinite. */
  static final int MIN_SAMPLES = 3;

  private final List<LeLists> samples;
  private final long seed;

  /** Sample i must be ranked by {@link #sampleSeed}. */
  NeighbourhoodSizes(List<LeLists> samples, long seed) {
    this.samples = List.copyOf(samples);
    this.seed = seed;
  }

  static long sampleSeed(long seed, int sample) {
    return Hashing.mix(seed) + sample;
  }

  static void checkSamples(int samples) {
    if (samples < MIN_SAMPLES) {
      throw new IllegalArgumentException(
          "An estimate needs at least " + MIN_SAMPLES + " sets of lists, but has " + samples);
    }
  }

  /**
   * The estimate from lists made elsewhere, under ranks that are uniform over all longs.
   *
   * @param leastRanks from each independent set of lists, the rank of {@link LeLists#leastWithin}
   */
  public static double estimate(long... leastRanks) {
    checkSamples(leastRanks.length);
    double sum = 0;
    for (long rank : leastRanks) {
      double uniform = (((rank ^ Long.MIN_VALUE) >>> 12) + 0.5) * 0x1p-52;
      sum -= Math.log1p(-uniform);
    }
    return (leastRanks.length - 1) / sum;
  }

  /** About how many vertices lie within {@code distance} of v. It never falls as distance rises. */
  public double within(int v, int distance) {
    long[] leastRanks = new long[samples.size()];
    for (int i = 0; i < leastRanks.length; i++) {
      leastRanks[i] = Kernel.rank(samples.get(i).leastWithin(v, distance), sampleSeed(seed, i));
    }
    return estimate(leastRanks);
  }

  /** An estimate's standard deviation, as a fraction of the true size. */
  public double relativeError() {
    return 1 / Math.sqrt(samples.size() - 2.0);
  }
}
