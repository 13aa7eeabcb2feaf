/**
 * Internal. The kernel alone on a static graph. It uses no Flink or Kafka type, so that it starts
 * quickly.
 */
@NullMarked
package io.sccflow.cli.analyze;

import org.jspecify.annotations.NullMarked;
