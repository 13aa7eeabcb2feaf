/** Internal. jcstress tests of the kernel's concurrent structures. Uses the kernel's internals. */
@NullMarked
package io.sccflow.benchmarks.stress;

import org.jspecify.annotations.NullMarked;
