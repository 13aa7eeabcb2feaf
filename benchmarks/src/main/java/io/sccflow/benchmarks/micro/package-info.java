/** Internal. JMH benchmarks of the kernel's concurrent structures. Uses the kernel's internals. */
@NullMarked
package io.sccflow.benchmarks.micro;

import org.jspecify.annotations.NullMarked;
