package io.sccflow.cli.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.sccflow.avro.ComponentKind;
import io.sccflow.avro.EventType;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One request to the JSON API. A wrong parameter raises {@link IllegalArgumentException}. */
final class Api {
  private static final int MOST_GRAPHS = 20_000;
  private static final int MOST_ITEMS = 1000;
  private static final int USUAL_ITEMS = 50;

  private final Queries queries;
  private final Map<String, String> parameters = new HashMap<>();

  Api(Queries queries, @Nullable String rawQuery) {
    this.queries = queries;
    for (String pair : rawQuery == null ? new String[0] : rawQuery.split("&", -1)) {
      String[] halves = pair.split("=", 2);
      if (halves.length == 2 && !halves[1].isEmpty()) {
        parameters.put(halves[0], URLDecoder.decode(halves[1], UTF_8));
      }
    }
  }

  /** Returns the answer, or null if the path is none of the API's. */
  @Nullable JsonNode answer(String path) {
    ResultIndex index = queries.index();
    String graph = parameters.getOrDefault("graph", "default");
    if (graph.indexOf('\t') >= 0) {
      throw new IllegalArgumentException("no graph's name holds a tab");
    }
    return switch (path) {
      case "/api/status" -> queries.status();
      case "/api/graphs" -> {
        var names = Json.array();
        index.snapshots.graphs(MOST_GRAPHS).forEach(names::add);
        yield names;
      }
      case "/api/series" ->
          index.snapshots.series(
              graph, number("from", Long.MIN_VALUE), number("to", Long.MAX_VALUE));
      case "/api/frames" ->
          Json.array()
              .addAll(
                  index.snapshots.around(graph, at(), limit()).stream()
                      .map(queries::frame)
                      .toList());
      case "/api/events" ->
          index.events.list(
              graph, parameters.getOrDefault("next", EventIndex.cursorAt(at())), filter(), limit());
      case "/api/vertex" -> queries.vertex(graph, required("id"));
      default -> null;
    };
  }

  private EventIndex.Filter filter() {
    return new EventIndex.Filter(
        symbol("kind", ComponentKind.values()),
        symbol("type", EventType.values()),
        number("minSize", 0));
  }

  private long at() {
    return number("at", Long.MAX_VALUE);
  }

  private int limit() {
    long limit = number("limit", USUAL_ITEMS);
    if (limit < 1 || limit > MOST_ITEMS) {
      throw new IllegalArgumentException("limit must be from 1 to " + MOST_ITEMS);
    }
    return (int) limit;
  }

  private long number(String name, long otherwise) {
    try {
      return parameters.containsKey(name) ? Long.parseLong(required(name)) : otherwise;
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(name + " must be a whole number", e);
    }
  }

  private <E extends Enum<E>> @Nullable E symbol(String name, E[] symbols) {
    String given = parameters.get(name);
    return given == null
        ? null
        : Arrays.stream(symbols)
            .filter(symbol -> symbol.name().equalsIgnoreCase(given))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        name + " must be one of " + Arrays.toString(symbols)));
  }

  private String required(String name) {
    String value = parameters.get(name);
    if (value == null) {
      throw new IllegalArgumentException("the parameter " + name + " is missing");
    }
    return value;
  }
}
