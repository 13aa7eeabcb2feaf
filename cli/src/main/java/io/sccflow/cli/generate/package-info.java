/** Internal. Writes the kernel's synthetic graphs, and update streams made from them, to files. */
@NullMarked
package io.sccflow.cli.generate;

import org.jspecify.annotations.NullMarked;
