package io.sccflow.benchmarks.micro;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.Main;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** Runs the JMH benchmarks. */
@Command(name = "jmh", description = "Time the hash bag and the pair table. Takes JMH's options.")
public final class JmhCommand implements Callable<Integer> {
  @Unmatched List<String> options = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    Main.main(options.toArray(String[]::new));
    return 0;
  }
}
