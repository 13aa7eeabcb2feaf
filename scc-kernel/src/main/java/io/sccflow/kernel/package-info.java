/**
 * The kernel's public API: graphs, the {@link io.sccflow.kernel.Kernel} that analyses them, and its
 * results. Uses the JDK and the internal packages below it.
 */
@NullMarked
package io.sccflow.kernel;

import org.jspecify.annotations.NullMarked;
