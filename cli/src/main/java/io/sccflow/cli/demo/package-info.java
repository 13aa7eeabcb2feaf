/**
 * Internal. The demo: a made-up history goes through Kafka and Flink, and what a consumer receives
 * is put into words. It uses the embedded broker and the embedded run.
 */
@NullMarked
package io.sccflow.cli.demo;

import org.jspecify.annotations.NullMarked;
