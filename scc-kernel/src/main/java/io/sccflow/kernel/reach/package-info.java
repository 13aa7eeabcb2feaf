/**
 * Internal. Reachability searches with vertical granularity control. Uses {@code graph} and {@code
 * parallel}.
 */
@NullMarked
package io.sccflow.kernel.reach;

import org.jspecify.annotations.NullMarked;
