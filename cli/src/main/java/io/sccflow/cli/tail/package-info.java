/**
 * Internal. Reads results back from their topics, and the command that prints them. It uses the
 * wire encodings and Kafka's consumer.
 */
@NullMarked
package io.sccflow.cli.tail;

import org.jspecify.annotations.NullMarked;
