// What the user has chosen, and the loop that keeps the page in step with it and with the results.

const POLL_MILLIS = 1000;

const bookmark = new URLSearchParams(location.hash.slice(1));

/** The choice: `at` is null to follow the latest snapshot, and `from` and `to` null for all time. */
const view = {
  graph: bookmark.get("graph"),
  at: /^-?\d{1,15}$/.test(bookmark.get("at")) ? Number(bookmark.get("at")) : null,
  from: null,
  to: null,
};

/** What is on the page. `index` is the picked snapshot's place among the frames. */
const shown = { status: null, graphCount: 0, series: null, seriesKey: null, frames: [], index: 0 };

const pickedSummary = () => shown.frames[shown.index].summary;

const choose = reporting(async (change) => {
  Object.assign(view, change);
  const kept = Object.entries({ graph: view.graph, at: view.at }).filter(([, value]) => value != null);
  location.replace("#" + new URLSearchParams(kept));
  await refresh();
});

const actions = {
  pick: (at) => choose({ at }),
  zoom(from, to) {
    // The range grows to whole snapshots, so it always holds some.
    const { time } = shown.series;
    const first = floorIndex(time, from);
    choose({ from: time[first], to: time[Math.min(time.length - 1, floorIndex(time, to) + 1)] });
  },
};

const bothKinds = (suffix) =>
  Object.entries(KIND_NAMES).map(([kind, name]) => ({ key: kind + suffix, name, tone: kind }));
const single = (key, name) => [{ key, name, tone: "plain" }];
const timeCharts = [
  timeChart($("vertices-chart"), single("vertices", "vertices"), count, actions),
  timeChart($("edges-chart"), single("edges", "edges"), count, actions),
  timeChart($("counts-chart"), bothKinds("Count"), count, actions),
  timeChart($("share-chart"), bothKinds("Share"), percent, actions),
  timeChart($("millis-chart"), single("millis", "in all"), duration, actions),
];
const showSizes = sizeChart($("sizes-chart"));

function showPicker(summary) {
  const { series, frames, index } = shown;
  const when = moment(summary.snapshotTime) + " UTC";
  $("picked-time").textContent = when;
  $("picked-place").textContent = `no. ${count(summary.sequence)} · ${counted(series.snapshots, "snapshot")}`;
  $("slider").max = series.time.length - 1;
  $("slider").value = floorIndex(series.time, summary.snapshotTime);
  $("slider").setAttribute("aria-valuetext", when);
  // Not `disabled`, which would drop the keyboard's focus at either end.
  $("earlier").setAttribute("aria-disabled", index === 0);
  $("later").setAttribute("aria-disabled", index === frames.length - 1);
  $("latest").setAttribute("aria-pressed", view.at == null);
  $("zoom").hidden = series.time.length < 8;
  $("unzoom").hidden = view.from == null;
}

function showFigures(summary) {
  $("vertices").textContent = count(summary.vertices);
  $("vertices-note").textContent = `${counted(summary.labelsChanged, "label")} changed`;
  $("edges").textContent = count(summary.edges);
  $("edges-note").textContent = `+${count(summary.edgesAdded)} −${count(summary.edgesRemoved)}`;
  for (const kind of Object.keys(KIND_NAMES)) {
    const components = summary[kind];
    const many = components?.count >= 1e5;
    $(kind + "-count").textContent = many ? compact(components.count) : count(components?.count);
    $(kind + "-share").textContent = percent(components && components.largest / (summary.vertices || 1));
  }
}

const drawBands = () => showBands(shown.frames, pickedSummary().snapshotTime, actions.pick);

const refresh = latestOnly(async (overtaken) => {
  const { graph, at, from, to } = view;
  const seriesKey = JSON.stringify([graph, from, to, shown.status.version]);
  const [series, frames] = await Promise.all([
    seriesKey === shown.seriesKey ? shown.series : source.ask("series", { graph, from, to }),
    source.ask("frames", { graph, at, limit: bandColumns() }),
  ]);
  if (overtaken() || !frames.length) return;
  const index = floorIndex(frames.map((frame) => frame.summary.snapshotTime), at ?? Infinity);
  Object.assign(shown, { series, seriesKey, frames, index });
  const summary = pickedSummary();
  showPicker(summary);
  showFigures(summary);
  timeCharts.forEach((show) => show(series, at == null ? null : summary.snapshotTime));
  drawBands();
  showBowTie(summary);
  showSizes(summary);
  showPhases(summary);
  showHealth(shown.status, series, summary);
  await Promise.all([feed.refresh({ graph, at }), lookup.refresh(graph)]);
});

async function showGraphs() {
  const names = await source.ask("graphs");
  if (names.length && !names.includes(view.graph)) {
    view.graph = names.includes("default") ? "default" : names[0];
  }
  $("graph").replaceChildren(...names.map((name) => el("option", { value: name }, visible(name))));
  $("graph").value = view.graph;
  $("graph-choice").hidden = names.every((name) => name === "default");
}

function showState(name, tone, problem) {
  if ($("state").textContent !== name) $("state").textContent = name;
  $("state").className = "pill " + tone;
  if ($("problem").textContent !== (problem ?? "")) $("problem").textContent = problem ?? "";
  $("problem").hidden = !problem;
}

function showStatus({ source: place, now, loading, outage, damage, graphCount }) {
  $("source").textContent = "From " + place + (source.live ? "" : `, as of ${moment(now - (now % 60e3))} UTC`);
  if (outage) showState("Not reading", "bad", `${outage}. Trying again.`);
  else if (!source.live) showState("Report", "", damage);
  else showState(loading ? "Loading" : "Live", loading ? "busy" : "good", damage);
  $("empty").hidden = graphCount > 0;
  $("content").hidden = $("picker").hidden = !graphCount;
  $("empty-title").textContent = loading ? "Reading the results" : "No snapshots yet";
  $("empty-text").textContent = loading
    ? ""
    : `Nothing in ${place} describes a snapshot. One appears once a job that was started with ` +
      "“sccflow run” has had updates, closed a window and completed a checkpoint." +
      (source.live ? " This page will then fill in by itself." : "");
}

async function poll() {
  try {
    const status = await source.ask("status");
    const changed = status.version !== shown.status?.version;
    shown.status = status;
    showStatus(status);
    if (changed) {
      showDeadLetters(status.deadLetters);
      if (status.graphCount !== shown.graphCount || status.loading) await showGraphs();
      shown.graphCount = status.graphCount;
      if (status.graphCount) await refresh();
    } else if (shown.frames.length) {
      showHealth(status, shown.series, pickedSummary());
    }
  } catch (error) {
    if (shown.status) shown.status = { ...shown.status, version: null };
    shown.graphCount = null;
    showState("Disconnected", "bad", `The dashboard's server does not answer (${error.message}). Trying again.`);
  }
  if (source.live) setTimeout(poll, POLL_MILLIS);
}

function step(by) {
  const frame = shown.frames[shown.index + by];
  if (frame) actions.pick(frame.summary.snapshotTime);
}

function zoomIn() {
  const { time } = shown.series;
  const span = Math.ceil(time.length / 4);
  const middle = floorIndex(time, pickedSummary().snapshotTime);
  const first = Math.max(0, Math.min(middle - (span >> 1), time.length - 1 - span));
  choose({ from: time[first], to: time[first + span] });
}

$("graph").addEventListener("change", () => choose({ graph: $("graph").value, at: null, from: null, to: null }));
$("slider").addEventListener("input", () => actions.pick(shown.series.time[$("slider").value]));
$("earlier").addEventListener("click", () => step(-1));
$("later").addEventListener("click", () => step(1));
$("latest").addEventListener("click", () => choose({ at: null, from: null, to: null }));
$("zoom").addEventListener("click", zoomIn);
$("unzoom").addEventListener("click", () => choose({ from: null, to: null }));
$("bands-kind").addEventListener("change", drawBands);
new ResizeObserver(() => shown.frames.length && $("bands").clientWidth && drawBands()).observe($("bands"));
poll();
