// The largest components of consecutive snapshots as a flow diagram: a bar for each component, and
// a ribbon for the vertices that it took from each component of the snapshot before.

const BAND_MARGIN = { left: 2, right: 104, top: 6, bottom: 22 };
const BAND_COLOURS = [
  "#5c7cfa", "#20b2a0", "#f59f4c", "#b571dc", "#e8708f", "#4db5e8",
  "#8bbf4d", "#e3c140", "#8d7bd8", "#d9805f", "#5fa883", "#8f9bb8",
];

/** The colours in the last drawing, by component, so that they hold still as it moves on. */
let bandColours = new Map();

/** As many snapshots as leave the ribbons room to bend. */
const bandColumns = () => Math.max(8, Math.min(48, Math.floor($("bands").clientWidth / 24)));

/** Lists each snapshot's bars, near their greatest parents so that few ribbons cross. */
function linkBands(frames, kind) {
  let before = [];
  return frames.map(({ summary, parents }, column) => {
    const adjacent = summary.sequence === frames[column - 1]?.summary.sequence + 1;
    const bars = (summary[kind]?.top ?? [])
      .filter(({ size }) => size > 1)
      .map(({ component, size }) => {
        // With no event, the component is the one that had its id.
        const given = (adjacent && parents[kind][component]) || [[component, size]];
        const inflows = given
          .map(([id, shared]) => ({ from: before.find((bar) => bar.component === id), shared }))
          .filter(({ from }) => from)
          .map(({ from, shared }) => ({ from, shared: Math.min(shared, from.size) }));
        const place = inflows.length ? before.indexOf(inflows[0].from) : before.length;
        inflows.forEach(({ from, shared }) => (from.passedOn += shared));
        return { component, size, inflows, place, passedOn: 0 };
      })
      .sort((a, b) => a.place - b.place || b.size - a.size);
    before = bars;
    return bars;
  });
}

/** Gives each new component the colour that has been out of sight for longest. */
function colourBands(columns) {
  const colours = new Map();
  const lastSeen = new Map(BAND_COLOURS.map((colour) => [colour, -1]));
  columns.forEach((bars, column) => {
    const known = ({ component }) => colours.get(component) ?? bandColours.get(component);
    const paint = (bar, colour) => {
      bar.colour = colour;
      colours.set(bar.component, colour);
      lastSeen.set(colour, column);
    };
    const oldest = () => BAND_COLOURS.reduce((a, b) => (lastSeen.get(b) < lastSeen.get(a) ? b : a));
    bars.filter(known).forEach((bar) => paint(bar, known(bar)));
    bars.filter((bar) => !known(bar)).forEach((bar) => paint(bar, oldest()));
  });
  bandColours = colours;
}

/** Stacks the bars from the bottom up, and returns the height of one vertex. */
function stackBands(columns, floor) {
  const room = floor - BAND_MARGIN.top;
  const gap = Math.min(18, 44 / Math.max(...columns.map((bars) => bars.length)));
  const total = (bars) => bars.reduce((sum, bar) => sum + bar.size, 0);
  const scale = Math.min(
    ...columns.filter(total).map((bars) => (room - (gap + 1) * (bars.length - 1)) / total(bars)),
  );
  for (const bars of columns) {
    let y = floor;
    for (const bar of bars) {
      Object.assign(bar, { base: y, height: Math.max(1.5, bar.size * scale), given: 0 });
      y -= bar.height + gap;
    }
  }
  return scale;
}

/** A component's own ribbon widens and narrows by the vertices that no other band accounts for. */
function ribbons(bar, x0, x1, scale) {
  const middle = (x0 + x1) / 2;
  const unexplained = bar.inflows.reduce((left, { shared }) => left - shared, bar.size);
  let taken = 0;
  return [...bar.inflows]
    .sort((a, b) => b.from.base - a.from.base)
    .map(({ from, shared }) => {
      const own = from.component === bar.component;
      const leaving = shared + (own ? from.size - from.passedOn : 0);
      const arriving = shared + (own ? unexplained : 0);
      const [y0, y1] = [from.base - from.given * scale, bar.base - taken * scale];
      const [top0, top1] = [y0 - Math.max(1.5, leaving * scale), y1 - Math.max(1.5, arriving * scale)];
      from.given += leaving;
      taken += arriving;
      const d =
        `M${x0} ${y0}C${middle} ${y0} ${middle} ${y1} ${x1} ${y1}V${top1}` +
        `C${middle} ${top1} ${middle} ${top0} ${x0} ${top0}z`;
      const way = own ? "stay in" : `go from #${from.component} to`;
      const title = svg("title", {}, `${counted(shared, "vertex", "vertices")} ${way} #${bar.component}`);
      if (own) return svg("path", { d, fill: bar.colour }, title);
      const id = `flow-${Math.round(x0)}-${from.component}-${bar.component}`;
      const stops = [from, bar].map(({ colour }, offset) => svg("stop", { offset, "stop-color": colour }));
      return svg("g", {}, svg("linearGradient", { id }, stops), svg("path", { d, fill: `url(#${id})` }, title));
    });
}

function bandNames(bars, x) {
  let free = Infinity;
  return bars.flatMap((bar) => {
    const y = bar.base - bar.height / 2 + 4;
    if (y > free) return [];
    free = y - 12;
    return svg("text", { x, y }, svg("tspan", { class: "name" }, `#${bar.component}`), ` · ${compact(bar.size)}`);
  });
}

function bandTicks(times, xOf, y) {
  const every = Math.ceil(96 / (xOf(1) - xOf(0)));
  const step = times.length > 1 ? (every * (times.at(-1) - times[0])) / (times.length - 1) : 1e3;
  return times.flatMap((time, i) =>
    i % every ? [] : svg("text", { x: xOf(i), y, "text-anchor": i ? "middle" : "start" }, tick(time, step)),
  );
}

function showBands(frames, picked, pick) {
  const box = $("bands");
  const kind = $("bands-kind").value;
  const columns = linkBands(frames, kind);
  $("bands-note").textContent = "";
  if (columns.every((bars) => !bars.length)) {
    const off = !frames.at(-1).summary[kind];
    box.replaceChildren(absent(off ? `Add ${kind} to the job's --analyses to see them.` : `No ${KIND_NAMES[kind]} component here has two vertices.`));
    return;
  }
  const times = frames.map((frame) => frame.summary.snapshotTime);
  const floor = box.clientHeight - BAND_MARGIN.bottom;
  const room = Math.max(1, box.clientWidth - BAND_MARGIN.left - BAND_MARGIN.right);
  const barWidth = frames.length === 1 ? room : Math.min(24, room / frames.length / 5);
  const pitch = (room - barWidth) / Math.max(1, frames.length - 1) || room;
  const xOf = (column) => BAND_MARGIN.left + column * pitch;
  const scale = stackBands(columns, floor);
  colourBands(columns);
  const shapes = columns.flatMap((bars, i) =>
    bars.flatMap((bar) => [
      // Ribbons reach under the bars, so that no seam shows.
      ...ribbons(bar, xOf(i - 1) + barWidth - 1, xOf(i) + 1, scale),
      svg(
        "rect",
        { x: xOf(i), y: bar.base - bar.height, width: barWidth, height: bar.height, fill: bar.colour },
        svg("title", {}, `#${bar.component}: ${count(bar.size)} vertices at ${moment(times[i])}`),
      ),
    ]),
  );
  const marker = xOf(times.indexOf(picked)) + barWidth / 2;
  const click = (event) => {
    const x = event.clientX - box.getBoundingClientRect().left - BAND_MARGIN.left;
    pick(times[Math.max(0, Math.min(times.length - 1, Math.round(x / pitch)))]);
  };
  const now = columns[times.indexOf(picked)].map((bar) => `#${bar.component} with ${bar.size}`);
  box.replaceChildren(
    svg(
      "svg",
      { role: "img", "aria-label": `The largest components: ${now.join(", ") || "none"}`, click },
      shapes,
      frames.length > 1 && svg("line", { class: "picked", x1: marker, x2: marker, y1: 0, y2: floor + 4 }),
      bandNames(columns.at(-1), BAND_MARGIN.left + room + 8),
      bandTicks(times, xOf, floor + 18),
    ),
  );
  $("bands-note").textContent =
    `The ten largest in ${counted(frames.length, "snapshot")} around the one picked. ` +
    "Height is size; bands join in a merge and part in a split.";
}
