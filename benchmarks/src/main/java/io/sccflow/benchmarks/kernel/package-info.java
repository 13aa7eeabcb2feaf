/**
 * Internal. Times the kernel beside one-thread Java, graph libraries and C++ programs. Uses the
 * kernel and its generators.
 */
@NullMarked
package io.sccflow.benchmarks.kernel;

import org.jspecify.annotations.NullMarked;
