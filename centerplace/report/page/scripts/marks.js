// The symbols of the map and its legend. Each differs from the others in shape, so that none needs its colour.

import { element } from "./dom.js";

export const COLOURS = {
  ink: "#16202c",
  blue: "#1559c7",
  green: "#0b8457",
  amber: "#e08a00",
  red: "#d0222f",
  purple: "#8a3fb5",
  grey: "#66758a",
};

const CIRCLE = "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0Z";
const DIAMOND = "M0-1L1 0L0 1L-1 0Z";
const SQUARE = "M-1-1H1V1H-1Z";
const TRIANGLE = "M0-1L.87 .5H-.87Z";
const WEDGE = "M0 1L.87-.5H-.87Z";
const OCTAGON = "M-.41-1H.41L1-.41V.41L.41 1H-.41L-1 .41V-.41Z";
const PLUS = "M-.36-1H.36V-.36H1V.36H.36V1H-.36V.36H-1V-.36H-.36Z";
const CROSS = "M0-.36L.64-1L1-.64L.36 0L1 .64L.64 1L0 .36L-.64 1L-1 .64L-.36 0L-1-.64L-.64-1Z";

// `size` is in radii of a plain node. Later marks are drawn over earlier ones. One that `standsOut` keeps its size
// among thousands of nodes.
export const MARKS = {
  selected: { shape: CIRCLE, size: 3.6, fill: "#1559c726", edge: COLOURS.blue },
  failedOver: { label: "Fails over", shape: CIRCLE, size: 2.3, fill: "#c9f0de", edge: COLOURS.green },
  stranded: { label: "Stranded", shape: OCTAGON, size: 2.3, fill: COLOURS.red, edge: "#fff" },
  cutOff: { label: "Cut off", shape: OCTAGON, size: 2.2, fill: "#ffe3e3", edge: COLOURS.red },
  excused: { label: "Excused", shape: OCTAGON, size: 2.2, fill: "#eef1f5", edge: COLOURS.grey },
  overloaded: { label: "Overloaded", shape: CIRCLE, size: 3.4, fill: "#ffd9b0", edge: "#c2410c", standsOut: true },
  unprotectedCenter: { shape: WEDGE, size: 4.2, fill: "#f6a3a9", edge: COLOURS.red, standsOut: true },
  forbidden: { label: "Forbidden site", shape: SQUARE, size: 2.5, fill: "#fff", edge: COLOURS.red, standsOut: true },
  shortCenter: { shape: TRIANGLE, size: 3.7, fill: "#ffc94d", edge: "#a86500" },
  bystander: { label: "Not a client", shape: CIRCLE, size: 0.8, fill: "#fff", edge: "#8a97a8" },
  client: { label: "Client", shape: CIRCLE, size: 1, fill: COLOURS.grey, edge: "#fff" },
  unprotected: { label: "Unprotected", shape: WEDGE, size: 2.2, fill: COLOURS.red, edge: "#fff", standsOut: true },
  leftOut: { label: "Left out by the budget", shape: WEDGE, size: 1.8, fill: COLOURS.purple, edge: "#fff" },
  short: { label: "Short client", shape: TRIANGLE, size: 2, fill: "#ffc94d", edge: "#a86500" },
  removed: { label: "Removed center", shape: DIAMOND, size: 2.1, fill: "#fff", edge: COLOURS.red, standsOut: true },
  existing: { label: "Existing center", shape: SQUARE, size: 1.5, fill: COLOURS.ink, edge: "#fff", standsOut: true },
  center: { label: "Center", shape: DIAMOND, size: 2.3, fill: COLOURS.blue, edge: "#fff", standsOut: true },
  added: { label: "Added center", shape: PLUS, size: 2.1, fill: COLOURS.green, edge: "#fff", standsOut: true },
  stopped: { label: "Center stopped", shape: CROSS, size: 1.9, fill: "#fff", edge: COLOURS.red },
  failed: { label: "Failed", shape: CROSS, size: 1.9, fill: COLOURS.red, edge: "#fff" },
};

const edgeWidth = (dot) => Math.min(1.3, 0.36 * dot);

// A mark as a small picture: copying one is much faster than filling a path, ten thousand times.
export function spriteOf(name, dot, pixelRatio) {
  const { shape, size, fill, edge } = MARKS[name];
  const radius = size * dot * pixelRatio;
  const sprite = document.createElement("canvas");
  sprite.width = sprite.height = 2 * Math.ceil(radius + 2 * pixelRatio);
  const pen = sprite.getContext("2d");
  pen.setTransform(radius, 0, 0, radius, sprite.width / 2, sprite.width / 2);
  Object.assign(pen, { fillStyle: fill, strokeStyle: edge, lineJoin: "round" });
  pen.lineWidth = edgeWidth(dot) / (size * dot);
  pen.fill(new Path2D(shape));
  pen.stroke(new Path2D(shape));
  return sprite;
}

export function iconOf(name) {
  const { shape, size, fill, edge } = MARKS[name];
  const radius = 3.6 * size;
  const outline = { d: shape, fill, stroke: edge, "stroke-width": 1.3 / radius, transform: `scale(${radius})` };
  return element("svg", { class: "icon", viewBox: "-11 -11 22 22", "aria-hidden": "true" }, element("path", outline));
}

export function markOf(network, node) {
  if (network.centers.has(node))
    return network.existing.has(node) ? "existing" : network.added.has(node) ? "added" : "center";
  if (network.removed.has(node)) return "removed";
  if (network.unprotected.has(node)) return network.unprotectedAs;
  if (network.short.has(node)) return "short";
  return network.clients.has(node) ? "client" : "bystander";
}
