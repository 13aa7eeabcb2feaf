/** Internal. Least-element lists. Uses {@code graph} and {@code parallel}. */
@NullMarked
package io.sccflow.kernel.lelists;

import org.jspecify.annotations.NullMarked;
