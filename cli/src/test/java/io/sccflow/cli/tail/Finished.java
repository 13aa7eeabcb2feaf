package io.sccflow.cli.tail;

import io.sccflow.cli.Main;
import io.sccflow.cli.broker.EmbeddedBroker;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;

/** A command that ran against a broker. */
record Finished(int exit, List<String> out, String err) {
  static Finished sccflow(EmbeddedBroker broker, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] all =
        Stream.concat(Stream.of(args), Stream.of("--bootstrap-servers", broker.bootstrapServers()))
            .toArray(String[]::new);
    int exit = Main.run(all, new PrintWriter(out), new PrintWriter(err));
    return new Finished(exit, out.toString().lines().toList(), err.toString());
  }
}
