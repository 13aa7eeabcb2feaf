// The charts that uPlot draws: series over time, and the distribution of sizes.

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue("--" + name).trim();

const axis = (options) => ({
  stroke: () => colour("muted"),
  font: "11px system-ui, sans-serif",
  grid: { stroke: () => colour("soft"), width: 1 },
  ticks: { show: false },
  gap: 4,
  ...options,
});

/** Makes a chart that follows its box and the colour scheme, and describes the point under the cursor. */
function mount(box, options, describe) {
  const tip = el("div", { class: "tip", hidden: "" });
  const size = () => ({ width: box.clientWidth || 300, height: box.clientHeight || 120 });
  const showTip = (plot) => {
    const { idx, left } = plot.cursor;
    tip.hidden = idx == null || !plot.over.matches(":hover");
    if (!tip.hidden) {
      tip.textContent = describe(idx);
      const beside = left > plot.over.clientWidth / 2 ? left - tip.offsetWidth - 10 : left + 10;
      tip.style.left = Math.max(-40, beside) + "px";
    }
  };
  const plot = new uPlot(
    {
      ...size(),
      legend: { show: false },
      padding: [8, 18, 0, 0],
      ...options,
      hooks: { ...options.hooks, setCursor: [showTip] },
    },
    options.series.map(() => []),
    box,
  );
  plot.over.append(tip);
  new ResizeObserver(() => plot.setSize(size())).observe(box);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw());
  return plot;
}

/**
 * A chart over time. A value holds until the next snapshot, so lines are steps. A click picks the
 * nearest snapshot and a drag picks a range.
 */
function timeChart(box, lines, format, { pick, zoom }) {
  let series = { time: [] };
  let picked = null;
  let dragged = false;
  const markPicked = (plot) => {
    const x = picked == null ? NaN : Math.round(plot.valToPos(picked, "x", true));
    const { ctx, bbox } = plot;
    if (x >= bbox.left - 1 && x <= bbox.left + bbox.width + 1) {
      ctx.fillStyle = colour("text");
      const dash = 3 * devicePixelRatio;
      for (let y = 0; y < bbox.height; y += 2 * dash) {
        ctx.fillRect(x, bbox.top + y, devicePixelRatio, dash);
      }
    }
  };
  const select = (plot) => {
    const { left, width } = plot.select;
    if (width > 0) {
      dragged = true;
      zoom(Math.floor(plot.posToVal(left, "x")), Math.ceil(plot.posToVal(left + width, "x")));
      plot.setSelect({ width: 0, height: 0 }, false);
    }
  };
  const whole = format === count;
  const plot = mount(
    box,
    {
      ms: 1,
      tzDate: (millis) => uPlot.tzDate(new Date(millis), "Etc/UTC"),
      cursor: { y: false, drag: { setScale: false, dist: 6 }, points: { size: 6 } },
      scales: {
        x: { range: () => timeRange(series.time) },
        y: { range: (_, low, high) => [0, format === percent ? 1 : Math.max(1.08 * high || 1, whole ? 2 : 0)] },
      },
      axes: [
        axis({ size: 22, space: 66, grid: { show: false }, values: (_, ticks, i, space, step) => ticks.map((time) => tick(time, step)) }),
        axis({
          size: format === duration ? 54 : 40,
          space: 26,
          values: (_, ticks) => ticks.map((y) => (!whole ? format(y) : y % 1 ? "" : compact(y))),
        }),
      ],
      series: [
        {},
        ...lines.map(({ tone }) => ({
          stroke: () => colour(tone),
          fill: () => colour(tone) + (lines.length > 1 ? "14" : "22"),
          width: 1.5,
          paths: uPlot.paths.stepped({ align: 1 }),
          points: { show: () => series.time.length < 16, size: 5, fill: () => colour(tone) },
        })),
      ],
      hooks: { draw: [markPicked], setSelect: [select] },
    },
    (i) => [moment(series.time[i]), ...lines.map(({ key, name }) => `${format(series[key][i])} ${name}`)].join("\n"),
  );
  plot.over.addEventListener("mousedown", () => (dragged = false));
  plot.over.addEventListener("click", (event) => {
    if (!dragged && series.time.length) {
      pick(series.time[plot.posToIdx(event.clientX - plot.over.getBoundingClientRect().left)]);
    }
  });
  return (newSeries, time) => {
    picked = time;
    series = newSeries;
    plot.setData([series.time, ...lines.map(({ key }) => series[key])]);
  };
}

function timeRange(times) {
  const first = times[0] ?? 0;
  return times.length > 1 ? [first, times.at(-1)] : [first - 60e3, first + 60e3];
}

/** Bars over size classes that double, with a logarithmic count. */
function sizeChart(box) {
  const kinds = ["scc", "cc"];
  let columns = [[], [], []];
  const sizesOf = (i) => (i === 0 ? "1" : `${count(2 ** i)}–${count(2 ** (i + 1) - 1)}`);
  const describe = (i) =>
    [`size ${sizesOf(i)}`, ...kinds.map((kind, k) => `${count(columns[k + 1][i] ?? 0)} ${KIND_NAMES[kind]}`)].join("\n");
  const plot = mount(
    box,
    {
      cursor: { x: false, y: false, drag: { x: false }, points: { show: false } },
      scales: {
        x: { time: false, range: () => [-0.6, columns[0].length - 0.4] },
        y: { distr: 3, range: (_, low, high) => [0.5, Math.max(12, 1.5 * (high ?? 1))] },
      },
      axes: [
        axis({
          size: 22,
          space: 30,
          incrs: [1, 2, 4, 8],
          grid: { show: false },
          label: "size, from",
          labelSize: 16,
          labelFont: "11px system-ui, sans-serif",
          values: (_, ticks) => ticks.map((i) => (i < 14 ? String(2 ** i) : compact(2 ** i))),
        }),
        axis({
          size: 40,
          splits: (_, i, low, high) => Array.from({ length: 1 + Math.log10(high) }, (_, power) => 10 ** power),
          filter: (_, ticks) => ticks,
          values: (_, ticks) => ticks.map(compact),
        }),
      ],
      series: [
        {},
        ...kinds.map((kind, k) => ({
          fill: () => colour(kind),
          width: 0,
          paths: uPlot.paths.bars({ size: [0.38, 24], align: k === 0 ? -1 : 1 }),
          points: { show: false },
        })),
      ],
    },
    describe,
  );
  return (summary) => {
    const histograms = kinds.map((kind) => summary[kind]?.histogram ?? []);
    const classes = [...Array(Math.max(4, ...histograms.map((counts) => counts.length))).keys()];
    columns = [classes, ...histograms.map((counts) => classes.map((i) => counts[i] || null))];
    box.setAttribute("aria-label", "Components by size: " + classes.map(describe).join("; "));
    plot.setData(columns);
  };
}
