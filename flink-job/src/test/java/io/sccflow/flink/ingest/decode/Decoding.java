package io.sccflow.flink.ingest.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sccflow.flink.update.Ingested;
import io.sccflow.flink.update.Limits;
import io.sccflow.flink.update.Origin;
import io.sccflow.flink.update.Rejected;
import io.sccflow.flink.update.Update;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.util.InstantiationUtil;
import picocli.CommandLine;

/** A decoder made from options and shipped as Flink ships it, whose results read as lines. */
final class Decoding {
  static final long KAFKA_TIME = 99;
  static final Origin ORIGIN = new Origin(Origin.Kind.TOPIC, "edges", 2, 2);

  private final RecordDecoder decoder;

  Decoding(String... options) {
    this(Limits.DEFAULT, options);
  }

  Decoding(Limits limits, String... options) {
    try {
      decoder =
          InstantiationUtil.clone(
              CommandLine.populateCommand(new DecodeOptions(), options).decoder(limits));
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  List<Ingested> results(byte[] value, long kafkaTime) {
    List<Ingested> results = new ArrayList<>();
    decoder.decode(value, kafkaTime, ORIGIN, 7, results::add);
    return results;
  }

  /** Gives "graph OP source>target @time" or "dead: reason" for each result, between newlines. */
  String read(byte[] value) {
    return String.join("\n", results(value, KAFKA_TIME).stream().map(Decoding::line).toList());
  }

  String read(String value) {
    return read(value.getBytes(UTF_8));
  }

  static String line(Ingested result) {
    if (result instanceof Update update) {
      return "%s %s %s>%s @%d"
          .formatted(
              update.graph(),
              update.op(),
              new String(update.source(), UTF_8),
              new String(update.target(), UTF_8),
              update.time());
    }
    return "dead: " + ((Rejected) result).letter().getReason();
  }
}
