package io.sccflow.cli.run;

import static io.sccflow.cli.run.Topics.add;
import static org.assertj.core.api.Assertions.assertThat;

import io.sccflow.avro.SnapshotSummary;
import io.sccflow.cli.Invocation;
import io.sccflow.cli.broker.EmbeddedBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** SASL over TLS against a real broker. */
class SecuredBrokerTest {
  private static final String SECRET = "hunter2-s3cret";
  private static final String MODULE =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";

  @TempDir Path folder;

  @Test
  void credentialsPassThroughAndReachNoLogNoWebPageAndNoState() throws Exception {
    Path keys = makeKeyStore();
    int plain = freePort();
    int secured = freePort();
    int web = freePort();
    try (EmbeddedBroker broker =
        EmbeddedBroker.start(plain, null, settings(plain, secured, keys))) {
      Topics topics = new Topics(broker).create(1);
      topics.send(1, List.of(add("a", "b", 1_082_000_000_000L), add("b", "a", 1_083_000_000_000L)));
      Path config =
          Files.write(
              folder.resolve("client.properties"),
              List.of(
                  "bootstrap-servers=127.0.0.1:" + secured,
                  "security.protocol=SASL_SSL",
                  "kafka.sasl.mechanism=PLAIN",
                  "ssl.truststore.location=" + keys,
                  "ssl.truststore.password=" + SECRET,
                  "sasl.jaas.config=" + login(SECRET)));
      Path state = folder.resolve("state");
      List<String> job =
          List.of(
              Invocation.arguments(
                  "run --config",
                  config,
                  "--topic",
                  topics.input,
                  "--output-prefix",
                  topics.prefix,
                  "--checkpoint-every 500ms --checkpoint-dir",
                  state));

      Invocation wrong =
          Invocation.of(job, List.of("--kafka", "sasl.jaas.config=" + login("hunter3")));
      assertThat(wrong.isRefused("refused the login").err()).doesNotContain("hunter");

      Path log = folder.resolve("log");
      Process run =
          Invocation.spawn(log, List.of(), job, "--log-level debug --flink rest.bind-port=" + web);
      try {
        Background.waitFor(() -> !run.isAlive() || !topics.summaries().isEmpty(), () -> "results");
        assertThat(topics.summaries()).extracting(SnapshotSummary::getEdges).startsWith(1L);
        assertThat(webPages(web)).contains("sccflow").doesNotContain(SECRET);
        run.destroy();
        assertThat(run.waitFor()).isZero();
      } finally {
        run.destroyForcibly().waitFor();
      }
      String printed = Invocation.printed(log);
      assertThat(printed.lines()).anyMatch(line -> line.contains("security.protocol = SASL_SSL"));
      assertThat(printed.lines().filter(line -> line.contains(SECRET))).isEmpty();
      try (Stream<Path> files = Files.walk(state)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          assertThat(file).content(StandardCharsets.ISO_8859_1).doesNotContain(SECRET);
        }
      }
    }
  }

  /** What Flink's web page is drawn from. */
  private static String webPages(int port) throws Exception {
    Matcher id = Pattern.compile("\\p{XDigit}{32}").matcher(get(port, "/jobs"));
    assertThat(id.find()).isTrue();
    StringBuilder pages = new StringBuilder(get(port, "/jobmanager/config"));
    for (String page : List.of("", "/config", "/plan", "/jobmanager/config", "/accumulators")) {
      pages.append(get(port, "/jobs/" + id.group() + page));
    }
    return pages.toString();
  }

  private static String get(int port, String path) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path)).build();
    HttpResponse<String> response =
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(path).isEqualTo(200);
    return response.body();
  }

  private static String login(String password) {
    return MODULE + " username=\"job\" password=\"" + password + "\";";
  }

  private static Map<String, String> settings(int plain, int secured, Path keys)
      throws IOException {
    int controller = freePort();
    String clients = "PLAINTEXT://127.0.0.1:" + plain + ",SASL_SSL://127.0.0.1:" + secured;
    Map<String, String> settings = new HashMap<>();
    settings.put("controller.quorum.voters", "1@127.0.0.1:" + controller);
    settings.put("listeners", clients + ",CONTROLLER://127.0.0.1:" + controller);
    settings.put("advertised.listeners", clients);
    settings.put(
        "listener.security.protocol.map",
        "PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT");
    settings.put("sasl.enabled.mechanisms", "PLAIN");
    settings.put(
        "listener.name.sasl_ssl.plain.sasl.jaas.config", MODULE + " user_job=\"" + SECRET + "\";");
    settings.put("ssl.keystore.location", keys.toString());
    settings.put("ssl.keystore.password", SECRET);
    return settings;
  }

  private Path makeKeyStore() throws Exception {
    Path keys = folder.resolve("keys.p12");
    String[] command =
        Invocation.arguments(
            Path.of(System.getProperty("java.home"), "bin", "keytool"),
            "-genkeypair -keyalg EC -dname CN=broker -ext SAN=ip:127.0.0.1 -storepass " + SECRET,
            "-keystore",
            keys);
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    return keys;
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
