/**
 * Internal. The dashboard: a feed reads the five public streams into an index on disk, which a web
 * server or a report turns into one page. It uses the wire encodings, Kafka's clients, H2's MVStore
 * and the JDK's HTTP server.
 */
@NullMarked
package io.sccflow.cli.dashboard;

import org.jspecify.annotations.NullMarked;
