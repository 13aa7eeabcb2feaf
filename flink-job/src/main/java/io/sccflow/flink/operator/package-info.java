/**
 * Internal. The Flink operators around the window and the tracker, and the types that travel
 * between them.
 */
@NullMarked
package io.sccflow.flink.operator;

import org.jspecify.annotations.NullMarked;
