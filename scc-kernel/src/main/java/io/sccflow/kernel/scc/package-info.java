/**
 * Internal. Strongly connected components. Uses {@code reach}, {@code graph} and {@code parallel}.
 */
@NullMarked
package io.sccflow.kernel.scc;

import org.jspecify.annotations.NullMarked;
