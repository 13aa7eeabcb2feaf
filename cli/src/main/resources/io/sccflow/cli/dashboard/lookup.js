// The vertex look-up.

const componentId = (id) => (id == null ? NONE : "#" + id);

const regionName = (region) => region[0] + region.slice(1).toLowerCase();

/** A vertex id that looks itself up. */
const vertexButton = (id) =>
  el("button", { class: "id", title: visible(id), click: () => lookup.choose(id) }, el("bdi", {}, visible(id)));

function vertexFacts({ scc, sccSize, cc, ccSize, region }) {
  const size = (n) => n != null && counted(n, "vertex", "vertices");
  const regionKey = region && el("span", { class: `key ${region.toLowerCase()}` }, regionName(region));
  return el(
    "dl",
    { class: "facts" },
    fact("Strong", componentId(scc), size(sccSize)),
    fact("Weak", componentId(cc), size(ccSize)),
    fact("Region", regionKey ?? NONE),
  );
}

function vertexHistory(changes) {
  const rows = changes.map(({ snapshotTime, scc, cc, region }) =>
    scc == null && cc == null && region == null
      ? row("td", moment(snapshotTime), "", "", "gone")
      : row("td", moment(snapshotTime), componentId(scc), componentId(cc), region ? regionName(region) : NONE),
  );
  const table = el("table", {}, row("th", "From", "Strong", "Weak", "Region"), rows);
  return el("div", { class: "history", tabindex: 0, role: "region", "aria-label": "Label changes" }, table);
}

function vertexAnswer(answer) {
  const parts = [el("p", { class: "subject" }, el("bdi", {}, visible(answer.vertex)))];
  if (answer.exists) {
    parts[0].append(el("span", { class: "note" }, " in the latest snapshot"));
    parts.push(vertexFacts(answer));
  } else {
    const unknown = answer.partial
      ? "This report holds only some of the vertices, and not this one."
      : "No such vertex in this graph. Ids must match exactly.";
    parts.push(el("p", { class: "muted" }, answer.changes.length ? "It is not in the latest snapshot." : unknown));
  }
  if (answer.leList) {
    const entries = answer.leList.entries.map(({ vertex, distance }) => el("li", {}, vertexButton(vertex), ` at ${distance}`));
    parts.push(el("h3", {}, "LE-list, by distance"), el("ol", { class: "hops" }, entries));
  }
  if (answer.changes.length) parts.push(el("h3", {}, "Label changes"), vertexHistory(answer.changes));
  return parts;
}

const lookup = {
  graph: null,
  id: null,
  shown: null,

  refresh: latestOnly(async (overtaken, graph = lookup.graph) => {
    lookup.graph = graph;
    const answer = lookup.id ? await source.ask("vertex", { graph, id: lookup.id }) : null;
    // Drawing the same answer again would take the reader's focus and place.
    if (overtaken() || JSON.stringify(answer) === lookup.shown) return;
    lookup.shown = JSON.stringify(answer);
    const hint = "Type an id, or pick a member of an event, to see where it is in the latest snapshot.";
    $("answer").replaceChildren(...(answer ? vertexAnswer(answer) : [el("p", { class: "muted" }, hint)]));
  }),

  choose: reporting(async (id) => {
    lookup.id = id;
    $("vertex").value = id;
    if ($("answer").contains(document.activeElement)) $("vertex").focus();
    await lookup.refresh();
    $("answer").scrollIntoView({ block: "nearest" });
  }),
};

$("lookup").addEventListener("submit", (event) => {
  event.preventDefault();
  lookup.choose($("vertex").value);
});
