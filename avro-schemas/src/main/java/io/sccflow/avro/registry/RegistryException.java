package io.sccflow.avro.registry;

/**
 * A registry that cannot be reached or refuses a request. It says nothing about the record at hand,
 * which therefore must not become a dead letter. The message holds no credentials.
 */
public final class RegistryException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  RegistryException(RegistryAddress address, String what) {
    super("the schema registry at " + address + " " + what);
  }
}
