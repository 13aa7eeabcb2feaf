/**
 * Internal. Measures the whole job beside what a user would run instead, each contender in a JVM of
 * its own. It may use every module.
 */
@NullMarked
package io.sccflow.benchmarks.pipeline;

import org.jspecify.annotations.NullMarked;
