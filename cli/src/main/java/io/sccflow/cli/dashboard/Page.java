package io.sccflow.cli.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The page as one file. Its script and style are inline and allowed by their hashes alone, so no
 * other markup can run, whether it is served or opened from disk.
 *
 * @param policy its content security policy
 */
record Page(String html, String policy) {
  private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  /** They share one scope, and each uses only those before it. */
  private static final List<String> SCRIPTS =
      List.of(
          "text.js",
          "sources.js",
          "charts.js",
          "bowtie.js",
          "bands.js",
          "lookup.js",
          "events.js",
          "health.js",
          "app.js");

  /** Builds the page around a report's data, or for null, the one that asks the API. */
  static Page of(@Nullable JsonNode report) {
    String style = resource(CHARTS + "uPlot.min.css") + resource("style.css");
    String script =
        resource(CHARTS + "uPlot.iife.min.js")
            + SCRIPTS.stream()
                .map(Page::resource)
                .collect(Collectors.joining("\n", "\n(() => {\n\"use strict\";\n", "})();\n"));
    String policy =
        "default-src 'none'; script-src "
            + hash(script)
            + "; style-src "
            + hash(style)
            + "; img-src data:; base-uri 'none'; form-action 'none'"
            + (report == null ? "; connect-src 'self'" : "");
    // Only a less-than sign could end the element that holds the data.
    String data = report == null ? "null" : report.toString().replace("<", "\\u003c");
    String head =
        "<meta http-equiv=\"Content-Security-Policy\" content=\""
            + policy
            + "\">\n<style>"
            + style
            + "</style>";
    String tail =
        "<script type=\"application/json\" id=\"report\">"
            + data
            + "</script>\n<script>"
            + script
            + "</script>";
    // The data goes in last, so that nothing in it is taken for a slot.
    return new Page(
        resource("page.html").replace("<!--head-->", head).replace("<!--scripts-->", tail), policy);
  }

  private static String resource(String name) {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalStateException(name + " is not on the class path");
      }
      // A browser hashes the text after it has done the same.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String text) {
    try {
      return "'sha256-"
          + Base64.getEncoder()
              .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)))
          + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
