// Where the page gets its data: the server's API, or the same answers from a report's own data.

function serverSource() {
  async function ask(path, parameters = {}) {
    const query = new URLSearchParams(Object.entries(parameters).filter(([, v]) => v != null));
    const response = await fetch(`api/${path}?${query}`);
    const body = await response.json();
    if (!response.ok) throw new Error(body.error);
    return body;
  }
  return { live: true, ask };
}

function reportSource(report) {
  const graphNamed = (name) => report.graphs.find((graph) => graph.name === name);
  const answers = {
    status: () => report.status,
    graphs: () => report.graphs.map((graph) => graph.name),
    series({ graph, from, to }) {
      const all = graphNamed(graph).series;
      const inRange = (_, i) => from == null || (all.time[i] >= from && all.time[i] <= to);
      const cut = ([name, value]) => [name, Array.isArray(value) ? value.filter(inRange) : value];
      return Object.fromEntries(Object.entries(all).map(cut));
    },
    frames({ graph, at, limit }) {
      const { frames } = graphNamed(graph);
      const middle = floorIndex(frames.map((frame) => frame.summary.snapshotTime), at ?? Infinity);
      const end = Math.min(frames.length, Math.max(limit, middle + 1 + (limit >> 1)));
      return frames.slice(Math.max(0, end - limit), end);
    },
    events({ graph, at, next, kind, type, minSize, limit }) {
      const stored = graphNamed(graph);
      const passing = stored.events.filter(
        (event) =>
          event.snapshotTime <= (at ?? Infinity) &&
          (!kind || event.kind === kind) &&
          (!type || event.type === type) &&
          (event.size || event.previousSize) >= minSize,
      );
      const end = (next ?? 0) + limit;
      return {
        events: passing.slice(next ?? 0, end),
        next: end < passing.length ? end : null,
        partial: stored.next != null,
      };
    },
    vertex({ graph, id }) {
      const { vertices, allVertices } = graphNamed(graph);
      const unknown = { vertex: id, exists: false, changes: [], partial: !allVertices };
      return vertices.find((answer) => answer.vertex === id) ?? unknown;
    },
  };
  return { live: false, ask: async (path, parameters) => answers[path](parameters) };
}

const report = JSON.parse($("report").textContent);
const source = report ? reportSource(report) : serverSource();

/** Wraps an asynchronous step so that it can tell when a later call has overtaken it. */
function latestOnly(step) {
  let calls = 0;
  return (...args) => {
    const call = ++calls;
    return step(() => call !== calls, ...args);
  };
}

/** Shows a failure of something that the user asked for. */
const reporting = (action) => (...args) =>
  action(...args).catch((error) => {
    $("problem").textContent = `That could not be loaded: ${error.message}`;
    $("problem").hidden = false;
  });
