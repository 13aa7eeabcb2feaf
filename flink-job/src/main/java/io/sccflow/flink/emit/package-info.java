/**
 * Internal. Where the results go: Kafka topics, files or standard output, and the checks that come
 * before a run may write there. It uses the wire encodings, Flink's sinks and Kafka's clients.
 */
@NullMarked
package io.sccflow.flink.emit;

import org.jspecify.annotations.NullMarked;
