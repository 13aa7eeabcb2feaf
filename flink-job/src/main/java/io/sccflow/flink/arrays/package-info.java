/** Internal. Packing and sorting of primitive arrays. It uses the JDK alone. */
@NullMarked
package io.sccflow.flink.arrays;

import org.jspecify.annotations.NullMarked;
