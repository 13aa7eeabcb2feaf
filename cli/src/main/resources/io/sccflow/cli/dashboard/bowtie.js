// The bow-tie. In its drawing's units, each shape's area is its number of vertices.

const REGIONS = {
  core: ["Core", "The largest strong component"],
  in: ["In", "Reaches the core"],
  out: ["Out", "Is reached from the core"],
  tubes: ["Tubes", "Lead from In to Out past the core"],
  tendrils: ["Tendrils", "The rest of the core's weak component"],
  disconnected: ["Disconnected", "Other weak components"],
};

function bowTieShapes(sizes, total) {
  const gap = 0.035 * Math.sqrt(total);
  const radius = Math.sqrt(sizes.core / Math.PI);
  // A wing is a triangle as tall as it is long, with its tip at the core.
  const [inSide, outSide] = [sizes.in, sizes.out].map((area) => Math.sqrt(2 * area));
  const wing = (side, sign) =>
    `M${sign * radius} 0L${sign * (radius + side)} ${-side / 2}v${side}z`;
  const reach = Math.max(radius, inSide / 2, outSide / 2);
  const [left, right] = [-radius - inSide, radius + outSide];

  const tubeLength = Math.max(right - left, Math.sqrt(sizes.tubes));
  const tubeHeight = sizes.tubes / tubeLength;
  const tendrilHalf = Math.sqrt(sizes.tendrils / (4 * Math.PI));
  const island = Math.sqrt(sizes.disconnected / Math.PI);
  const [west, east] = [Math.min(left, -4 * tendrilHalf), Math.max(left + tubeLength, 4 * tendrilHalf)];

  const top = Math.max(island, reach + (sizes.tendrils ? gap + 2 * tendrilHalf : 0));
  const bottom = Math.max(island, reach + (sizes.tubes ? gap + tubeHeight : 0));
  const width = east - west + (island ? 2 * gap + 2 * island : 0);
  return {
    viewBox: [west - gap, -top - gap, width + 2 * gap, top + bottom + 2 * gap].join(" "),
    shapes: {
      core: ["circle", { r: radius }],
      in: ["path", { d: wing(inSide, -1) }],
      out: ["path", { d: wing(outSide, 1) }],
      tubes: ["rect", { x: left, y: reach + gap, width: tubeLength, height: tubeHeight }],
      tendrils: ["ellipse", { cy: -reach - gap - tendrilHalf, rx: 4 * tendrilHalf, ry: tendrilHalf }],
      disconnected: ["circle", { cx: east + 2 * gap + island, r: island }],
    },
  };
}

function showBowTie({ bowTie, vertices }) {
  $("content").classList.toggle("without-bowtie", !bowTie);
  if (!bowTie || !vertices) {
    const why = bowTie ? "This snapshot has no vertices." : "Add bow-tie to the job's --analyses to see it.";
    $("bowtie").replaceChildren(absent(why));
    return;
  }
  const { viewBox, shapes } = bowTieShapes(bowTie, vertices);
  const drawn = Object.entries(shapes)
    .filter(([region]) => bowTie[region] > 0)
    .map(([region, [tag, attributes]]) =>
      svg(tag, { class: region, ...attributes }, svg("title", {}, `${REGIONS[region][0]}: ${count(bowTie[region])}`)),
    );
  const rows = Object.entries(REGIONS).map(([region, [name, meaning]]) =>
    row("td", el("span", { class: `key ${region}`, title: meaning }, name), count(bowTie[region]), percent(bowTie[region] / vertices)),
  );
  $("bowtie").replaceChildren(
    svg("svg", { viewBox, role: "img", "aria-label": "The regions below, with areas to scale" }, drawn),
    el("table", {}, rows),
  );
}
