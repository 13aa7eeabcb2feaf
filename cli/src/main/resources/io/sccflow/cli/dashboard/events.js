// The event feed, from the picked snapshot backwards.

const EVENTS_PER_PAGE = 30;

function eventSentence({ type, component, size, previousSize, related, relatedCount }) {
  const vertices = counted(size || previousSize, "vertex", "vertices");
  const named = related.slice(0, 3).map((overlap) => componentId(overlap.component));
  const others = named.join(", ") + (relatedCount > 3 ? ` and ${count(relatedCount - 3)} more` : "");
  switch (type) {
    case "BORN":
      return `formed with ${vertices}`;
    case "MERGED":
      return `has ${vertices}, from ${others}`;
    case "SPLIT":
      return related[0]?.component === component
        ? `split, and kept ${count(size)} of ${count(previousSize)} vertices`
        : `broke away from ${others} with ${vertices}`;
    case "CHANGED":
      return size === previousSize || !previousSize
        ? `has ${vertices}, with other members`
        : `${size > previousSize ? "grew" : "shrank"} from ${count(previousSize)} to ${vertices}`;
    default:
      return relatedCount ? `had ${vertices}, now in ${others}` : `had ${vertices}`;
  }
}

function eventItem(event) {
  const kind = event.kind.toLowerCase();
  const name = el("b", { class: `key ${kind}` }, `${kind === "scc" ? "Strong" : "Weak"} #${event.component}`);
  return el(
    "li",
    {},
    el("span", { class: `badge ${event.type.toLowerCase()}` }, event.type),
    el("p", {}, name, " ", eventSentence(event)),
    el("time", {}, moment(event.snapshotTime)),
    el("div", { class: "members" }, event.sample.map(vertexButton)),
  );
}

const feed = {
  view: null,
  query: null,
  next: null,
  shown: null,

  load: latestOnly(async (overtaken, query, next) => {
    const page = await source.ask("events", { ...query, next, limit: EVENTS_PER_PAGE });
    const content = JSON.stringify([query, page]);
    if (overtaken() || content === feed.shown) return;
    if (next == null) {
      feed.shown = content;
      $("events").replaceChildren();
      $("feed").scrollTop = 0;
    }
    Object.assign(feed, { query, next: page.next });
    $("events").append(...page.events.map(eventItem));
    $("events-more").hidden = page.next == null;
    let note = $("events").children.length ? "" : "No such events up to this snapshot.";
    if (page.next != null && !page.events.length) note = "None among the events searched so far.";
    if (page.next == null && page.partial) note = "This report holds only the newest events.";
    $("events-note").textContent = note;
  }),

  async refresh(view = feed.view) {
    feed.view = view;
    const query = {
      ...view,
      kind: $("event-kind").value,
      type: $("event-type").value,
      minSize: Math.min(Math.ceil(Number($("event-size").value)) || 0, Number.MAX_SAFE_INTEGER),
    };
    // New events wait while someone is reading further down, or has the keyboard in the list.
    const reading = $("feed").scrollTop > 0 || $("feed").querySelector(":focus-visible");
    if (!reading || JSON.stringify(query) !== JSON.stringify(feed.query)) await feed.load(query, null);
  },
};

for (const id of ["event-kind", "event-type", "event-size"]) {
  $(id).addEventListener("input", reporting(() => feed.refresh()));
}
$("feed").addEventListener("scroll", reporting(async () => $("feed").scrollTop || feed.refresh()));
$("events-more").addEventListener("click", reporting(() => feed.load(feed.query, feed.next)));
