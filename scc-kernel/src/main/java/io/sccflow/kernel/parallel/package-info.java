/**
 * Internal. Threads, loops and the concurrent structures that the algorithms share. Uses the JDK
 * alone.
 */
@NullMarked
package io.sccflow.kernel.parallel;

import org.jspecify.annotations.NullMarked;
