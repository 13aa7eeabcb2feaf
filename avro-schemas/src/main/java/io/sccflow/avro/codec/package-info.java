/**
 * Internal. Reads Avro binary and JSON that nobody has vouched for, and writes Avro binary quickly.
 * Malformed input raises {@link org.apache.avro.AvroRuntimeException} with a message for the user.
 * It uses the records, Avro and Jackson.
 */
@NullMarked
package io.sccflow.avro.codec;

import org.jspecify.annotations.NullMarked;
