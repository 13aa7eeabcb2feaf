/** Internal. How a command that serves for ever comes to a clean end. It uses the JDK alone. */
@NullMarked
package io.sccflow.cli.lifetime;

import org.jspecify.annotations.NullMarked;
