/**
 * Internal. A one-node Apache Kafka inside this JVM, and the command that runs it. It uses Kafka's
 * server classes.
 */
@NullMarked
package io.sccflow.cli.broker;

import org.jspecify.annotations.NullMarked;
