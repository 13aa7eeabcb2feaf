// How the job is doing, as far as its five streams tell.

function showHealth(status, series, summary) {
  const delay = series.latestWrittenAt - series.latestTime;
  const dead = status.deadLetters.count;
  const age = status.now - series.latestWrittenAt;
  $("health").replaceChildren(
    fact("Last snapshot", age < 2000 ? "just now" : `${duration(age)} ago`, source.live ? "when it was written" : "when this was made"),
    fact("Behind by", duration(Math.max(0, delay)), delay > 30 * DAY ? "replayed history" : "window end to output"),
    fact("Time per snapshot", duration(summary.timings.total), "charted below"),
    fact("Late updates", count(series.lateUpdates), `${count(summary.lateUpdates)} in this snapshot`),
    fact("Dead letters", count(dead), "of all graphs", dead ? "bad" : ""),
  );
}

function showPhases({ timings }) {
  const phases = Object.entries(timings).filter(([name]) => name !== "total");
  const longest = Math.max(...phases.map(([, millis]) => millis));
  const rows = phases
    .sort((a, b) => b[1] - a[1])
    .map(([name, millis]) => {
      const bar = el("div", { class: "bar" });
      bar.style.width = `${(100 * millis) / longest}%`;
      return row("td", name, bar, duration(millis));
    });
  $("phases").replaceChildren(rows.length ? el("table", {}, rows) : absent("No phases were timed."));
}

function place({ topic, partition, offset, file, line }) {
  if (file != null) return `${file}, line ${line}`;
  const parts = [topic, partition != null && `partition ${partition}`, offset != null && `offset ${offset}`];
  return parts.filter(Boolean).join(", ");
}

function showDeadLetters({ count: all, kinds }) {
  const items = kinds.map(({ count: times, example }) =>
    el(
      "li",
      {},
      el("b", {}, `${compact(times)} ×`),
      el("p", {}, visible(example.reason)),
      el("p", { class: "muted" }, (times > 1 ? "such as " : "") + visible(place(example.origin))),
      el("code", { class: "muted" }, visible(example.payload)),
    ),
  );
  const rest = kinds.reduce((left, kind) => left - kind.count, all);
  if (rest) items.push(el("li", {}, el("b", {}, `${compact(rest)} ×`), el("p", {}, "other reasons")));
  $("dead").hidden = !all;
  $("dead-letters").replaceChildren(...items);
}
