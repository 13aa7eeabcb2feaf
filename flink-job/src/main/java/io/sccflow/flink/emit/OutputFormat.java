package io.sccflow.flink.emit;

/** The encodings of the results. */
enum OutputFormat {
  /** Single-object encoding in Kafka, container files on disk. */
  AVRO,
  JSON,
  CONFLUENT
}
