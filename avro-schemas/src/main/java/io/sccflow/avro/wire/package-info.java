/**
 * What a producer or consumer needs beside the records: the streams and their keys, Avro
 * single-object encoding, plain JSON, and a Kafka serializer and deserializer. Only the last two
 * need Kafka's client on the class path.
 */
@NullMarked
package io.sccflow.avro.wire;

import org.jspecify.annotations.NullMarked;
