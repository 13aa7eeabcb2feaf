/** Internal. The benchmark command. Uses the packages below it. */
@NullMarked
package io.sccflow.benchmarks;

import org.jspecify.annotations.NullMarked;
