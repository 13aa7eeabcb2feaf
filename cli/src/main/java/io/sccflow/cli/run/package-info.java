/**
 * Internal. Runs the job on a Flink cluster inside this process, and keeps the user informed. It
 * uses the job's assembly and Flink's mini cluster.
 */
@NullMarked
package io.sccflow.cli.run;

import org.jspecify.annotations.NullMarked;
