/**
 * Internal. A client for a schema registry with Confluent's API, and the wire format that goes with
 * it. It uses the JDK's HTTP client, Avro and Jackson.
 */
@NullMarked
package io.sccflow.avro.registry;

import org.jspecify.annotations.NullMarked;
