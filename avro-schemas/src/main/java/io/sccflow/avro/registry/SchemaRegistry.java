package io.sccflow.avro.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A client for one thread. It keeps the schemas it has fetched, since an id never changes its
 * meaning, and retries whatever may pass: no connection, a time-out, HTTP 408, 429 and 5xx.
 *
 * <p>It uses {@link HttpURLConnection} because Java 17's newer client cannot be closed, and its
 * thread would keep a finished job's classes loaded.
 */
public final class SchemaRegistry {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int UNKNOWN_SCHEMA = 40403;
  private static final int LONGEST_REPLY = 16 << 20;
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final long LONGEST_PAUSE_MILLIS = 5_000;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final RegistryAddress address;
  private final Map<Integer, RegisteredSchema> schemas = new HashMap<>();

  private record Reply(int status, JsonNode body) {
    boolean mayPass() {
      return status >= 500 || status == 408 || status == 429;
    }

    String describe() {
      String message = body.path("message").asText("").replaceAll("\\p{Cc}+", " ");
      return "HTTP "
          + status
          + (message.isEmpty() ? "" : ", " + message.substring(0, Math.min(300, message.length())));
    }
  }

  public SchemaRegistry(RegistryAddress address) {
    this.address = address;
  }

  /**
   * Returns the schema with an id.
   *
   * @throws AvroRuntimeException if the registry says that it has none
   * @throws RegistryException if it gives no such answer either
   */
  public RegisteredSchema schema(int id) {
    RegisteredSchema known = schemas.get(id);
    if (known == null) {
      known = fetch(id);
      schemas.put(id, known);
    }
    return known;
  }

  /** Registers a schema for a topic's values, if it is not yet, and returns its id. */
  public int register(String topic, Schema schema) {
    String subject = topic + "-value";
    String request = JSON.createObjectNode().put("schema", schema.toString()).toString();
    Reply reply = call(versionsOf(subject), request);
    return field(reply, "id", "the schema of the subject " + subject).asInt();
  }

  private RegisteredSchema fetch(int id) {
    Reply reply = id < 0 ? null : call("/schemas/ids/" + id, null);
    // A bare 404 is a wrong URL or a proxy, and no verdict on the id.
    if (reply == null || reply.body().path("error_code").asInt() == UNKNOWN_SCHEMA) {
      throw new AvroRuntimeException("the schema registry has no schema with the id " + id);
    }
    String what = "the request for schema " + id;
    field(reply, "schema", what);
    String type = reply.body().path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      return new RegisteredSchema(type, null);
    }
    try {
      Schema.Parser parser =
          new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
      return new RegisteredSchema(type, parse(reply, parser, new HashSet<>(), what));
    } catch (AvroRuntimeException e) {
      throw new RegistryException(
          address,
          "holds invalid Avro as schema "
              + id
              + ": "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }

  /** Parses a schema after the ones it refers to, which the parser then knows by name. */
  private Schema parse(Reply reply, Schema.Parser parser, Set<String> seen, String what) {
    String text = field(reply, "schema", what).asText();
    for (JsonNode reference : reply.body().path("references")) {
      String path =
          versionsOf(reference.path("subject").asText()) + "/" + reference.path("version").asInt();
      if (seen.add(reference.path("name").asText(path))) {
        parse(call(path, null), parser, seen, what);
      }
    }
    return parser.parse(text);
  }

  private static String versionsOf(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20") + "/versions";
  }

  private JsonNode field(Reply reply, String name, String what) {
    if (reply.status() == 401 || reply.status() == 403) {
      String cause =
          address.credentials() == null ? "needs credentials" : "refused the credentials";
      throw new RegistryException(
          address, cause + " (HTTP " + reply.status() + "); see --schema-registry-auth");
    }
    if (reply.status() != 200) {
      throw new RegistryException(address, "refused " + what + " (" + reply.describe() + ")");
    }
    if (!reply.body().hasNonNull(name)) {
      throw new RegistryException(address, "does not answer as a registry does; check the URL");
    }
    return reply.body().path(name);
  }

  private Reply call(String path, @Nullable String request) {
    long start = System.nanoTime();
    for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
      String failure;
      try {
        Reply reply = send(path, request);
        if (!reply.mayPass()) {
          return reply;
        }
        failure = reply.describe();
      } catch (IOException e) {
        failure = e.getClass().getSimpleName() + ": " + e.getMessage();
      }
      long left = address.patience().minusNanos(System.nanoTime() - start).toMillis();
      if (left <= 0) {
        throw new RegistryException(address, "is unavailable (" + failure + ")");
      }
      try {
        Thread.sleep(Math.min(pause, left));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new RegistryException(address, "had not answered when the wait was interrupted");
      }
    }
  }

  private Reply send(String path, @Nullable String request) throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create(address.url() + path).toURL().openConnection();
    http.setConnectTimeout(TIMEOUT_MILLIS);
    http.setReadTimeout(TIMEOUT_MILLIS);
    // A redirect would carry the credentials to an address that the user did not name.
    http.setInstanceFollowRedirects(false);
    http.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
    String credentials = address.credentials();
    if (credentials != null) {
      http.setRequestProperty(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)));
    }
    if (request != null) {
      http.setDoOutput(true);
      http.setRequestProperty("Content-Type", MEDIA_TYPE);
      try (OutputStream out = http.getOutputStream()) {
        out.write(request.getBytes(UTF_8));
      }
    }
    int status = http.getResponseCode();
    try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
      byte[] body = in == null ? new byte[0] : in.readNBytes(LONGEST_REPLY);
      return new Reply(status, JSON.readTree(body));
    } catch (JsonProcessingException e) {
      return new Reply(status, MissingNode.getInstance());
    }
  }
}
