package io.sccflow.cli.deploy;

/** Where a task is when a fault strikes. In each, its Kafka transaction holds results. */
enum Moment {
  /** It has sent some of a snapshot's records, and not the summary. */
  MID_SNAPSHOT,

  /** It has flushed the transaction for a checkpoint, and not saved its state. */
  MID_CHECKPOINT,

  /** The checkpoint is complete, and the task has not heard of it. */
  BEFORE_COMMIT
}
