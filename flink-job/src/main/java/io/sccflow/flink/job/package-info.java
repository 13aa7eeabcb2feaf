/**
 * Internal. The job as a program: its options, its main class, and the assembly of source, pipeline
 * and sink. It may use every other package of this module.
 */
@NullMarked
package io.sccflow.flink.job;

import org.jspecify.annotations.NullMarked;
