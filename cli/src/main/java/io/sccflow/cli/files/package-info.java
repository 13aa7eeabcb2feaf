/**
 * Internal. What the commands that read files share: their options, progress and warnings. It uses
 * no Flink or Kafka type.
 */
@NullMarked
package io.sccflow.cli.files;

import org.jspecify.annotations.NullMarked;
