/** Small programs to read and to copy from. They use only what is supported. */
@NullMarked
package io.sccflow.examples;

import org.jspecify.annotations.NullMarked;
