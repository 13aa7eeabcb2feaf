/**
 * Internal. Weakly connected components. Uses {@code reach}, {@code graph} and {@code parallel}.
 */
@NullMarked
package io.sccflow.kernel.cc;

import org.jspecify.annotations.NullMarked;
