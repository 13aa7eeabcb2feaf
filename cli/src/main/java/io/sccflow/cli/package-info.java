/**
 * Internal. The {@code sccflow} command: its entry point, and what all subcommands share. It may
 * use every other module.
 */
@NullMarked
package io.sccflow.cli;

import org.jspecify.annotations.NullMarked;
