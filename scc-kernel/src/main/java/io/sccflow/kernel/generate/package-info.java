/**
 * Internal. Seeded synthetic graphs for the command line, tests and benchmarks. Uses the kernel's
 * public API.
 */
@NullMarked
package io.sccflow.kernel.generate;

import org.jspecify.annotations.NullMarked;
