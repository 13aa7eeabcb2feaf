/**
 * Internal. Fuzz targets. Any input must give sound updates, dead letters or a refusal; any other
 * exception, a hang or an exhausted heap is a finding. An input's first byte picks the options.
 */
@NullMarked
package io.sccflow.fuzz;

import org.jspecify.annotations.NullMarked;
