package io.sccflow.cli.broker;

import java.util.UUID;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * One broker for all the tests of a JVM. Under {@code @ExtendWith(SharedBroker.class)}, a test or a
 * constructor takes an {@link EmbeddedBroker} as a parameter. It must not close it, and names its
 * topics and prefixes with {@link #uniqueName}.
 */
public final class SharedBroker implements ParameterResolver {
  /** Returns a topic name or output prefix that no other test has. */
  public static String uniqueName(String stem) {
    return stem + "-" + UUID.randomUUID().toString().substring(0, 8);
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == EmbeddedBroker.class;
  }

  @Override
  public EmbeddedBroker resolveParameter(ParameterContext parameter, ExtensionContext context) {
    // JUnit closes what the root's store holds after the last test.
    return context
        .getRoot()
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(
            EmbeddedBroker.class, unused -> EmbeddedBroker.start(), EmbeddedBroker.class);
  }
}
