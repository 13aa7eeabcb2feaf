package io.sccflow.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.util.Map;

/** An HTTP server of Flink's, on loopback. */
record Rest(int port) {
  private static final ObjectMapper JSON = new ObjectMapper();

  String text(String path) throws IOException {
    return answer(open(path));
  }

  JsonNode get(String path) throws IOException {
    return JSON.readTree(text(path));
  }

  JsonNode post(String path, Map<String, String> body) throws IOException {
    URLConnection connection = open(path);
    connection.setDoOutput(true);
    connection.setRequestProperty("Content-Type", "application/json");
    try (OutputStream out = connection.getOutputStream()) {
      out.write(JSON.writeValueAsBytes(body));
    }
    return JSON.readTree(answer(connection));
  }

  private URLConnection open(String path) throws IOException {
    URLConnection connection =
        URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY);
    connection.setReadTimeout(120_000);
    return connection;
  }

  private static String answer(URLConnection connection) throws IOException {
    try (InputStream in = connection.getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
