// Elements and wording. Data reaches the page only as text nodes and attribute values.

const $ = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child != null && child !== false));
  return node;
}

const el = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const absent = (text) => el("p", { class: "absent" }, text);

const row = (tag, ...cells) => el("tr", {}, cells.map((cell) => el(tag, {}, cell)));

const fact = (name, value, note, tone = "") =>
  el("div", {}, el("dt", {}, name), el("dd", { class: tone }, value, note && el("small", {}, note)));

/** Spells out the characters that would be invisible or would reorder their neighbours. */
const visible = (text) =>
  text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (c) => "\\u" + c.charCodeAt(0).toString(16).padStart(4, "0"),
  );

const NONE = "–";
const KIND_NAMES = { scc: "strong", cc: "weak" };

const count = (n) => (n == null ? NONE : n.toLocaleString("en-US"));
const counted = (n, one, many = one + "s") => `${count(n)} ${n === 1 ? one : many}`;
const compact = new Intl.NumberFormat("en-US", {
  notation: "compact",
  maximumSignificantDigits: 3,
}).format;

function percent(share) {
  if (share == null) return NONE;
  if (share > 0 && share < 0.001) return "<0.1%";
  if (share < 1 && share > 0.999) return ">99.9%";
  return `${Number((100 * share).toFixed(1))}%`;
}

const DAY = 86400e3;

function duration(millis) {
  if (millis == null) return NONE;
  const units = [["years", 365.25 * DAY], ["days", DAY], ["h", 3600e3], ["min", 60e3], ["s", 1e3]];
  const [name, size] = units.find(([, size]) => millis >= 2 * size) ?? ["ms", 1];
  const amount = millis / size;
  return `${amount < 10 ? Number(amount.toPrecision(2)) : count(Math.round(amount))} ${name}`;
}

/** A time in UTC, without the parts that are zero. */
const moment = (millis) =>
  new Date(millis)
    .toISOString()
    .replace("T", " ")
    .replace(/(\.000)?Z$/, "")
    .replace(/( \d\d:\d\d):00$/, "$1");

/** A time as briefly as an axis with ticks this far apart allows. */
function tick(millis, step) {
  const iso = new Date(millis).toISOString();
  if (step >= 360 * DAY) return iso.slice(0, 4);
  if (step >= 28 * DAY) return iso.slice(0, 7);
  if (step >= DAY || (step >= 3600e3 && millis % DAY === 0)) {
    return new Date(millis).toLocaleDateString("en-US", {
      month: "short",
      day: "numeric",
      timeZone: "UTC",
    });
  }
  return step >= 1e3 ? iso.slice(11, step >= 60e3 ? 16 : 19) : iso.slice(14, 23);
}

/** The index of the last of some rising values that is at most a limit, or 0. */
const floorIndex = (values, limit) => Math.max(0, values.findLastIndex((value) => value <= limit));
