package io.sccflow.avro.registry;

import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a schema registry.
 *
 * @param url its base, with no credentials and no slash at the end
 * @param credentials {@code user:password} for basic authentication
 * @param patience how long to keep trying while it is down
 */
public record RegistryAddress(String url, @Nullable String credentials, Duration patience)
    implements Serializable {
  /**
   * Reads a URL. Credentials in it win over the ones given.
   *
   * @throws IllegalArgumentException with a message that does not repeat the URL
   */
  public static RegistryAddress parse(String url, @Nullable String credentials, Duration patience) {
    String expected =
        "must look like https://host:port, with any special character of a password percent-encoded";
    URI uri;
    try {
      uri = new URI(url);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(expected);
    }
    if (uri.getHost() == null
        || !Set.of("http", "https").contains(String.valueOf(uri.getScheme()))
        || uri.getRawQuery() != null
        || uri.getRawFragment() != null
        || uri.getRawPath().contains("@")) {
      throw new IllegalArgumentException(expected);
    }
    String port = uri.getPort() < 0 ? "" : ":" + uri.getPort();
    String base =
        uri.getScheme() + "://" + uri.getHost() + port + uri.getRawPath().replaceAll("/+$", "");
    return new RegistryAddress(
        base, uri.getUserInfo() == null ? credentials : uri.getUserInfo(), patience);
  }

  @Override
  public String toString() {
    return url;
  }
}
