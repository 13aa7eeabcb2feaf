/** Internal. Sends files to a topic. It uses the file reader and the Kafka client. */
@NullMarked
package io.sccflow.cli.load;

import org.jspecify.annotations.NullMarked;
