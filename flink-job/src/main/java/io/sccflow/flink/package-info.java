/**
 * The pipeline for use inside one's own Flink job: {@link io.sccflow.flink.SccFlow} turns a stream
 * of updates into {@link io.sccflow.flink.Results}. Of the packages below, only the enums of {@code
 * config} are supported.
 */
@NullMarked
package io.sccflow.flink;

import org.jspecify.annotations.NullMarked;
