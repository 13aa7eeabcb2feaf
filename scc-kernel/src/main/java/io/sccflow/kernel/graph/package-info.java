/** Internal. Adjacency arrays and their construction. Uses {@code parallel}. */
@NullMarked
package io.sccflow.kernel.graph;

import org.jspecify.annotations.NullMarked;
