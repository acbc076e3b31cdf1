// Where nodes and links are on the canvas, in pixels, and which one is under the pointer.

import { clamp } from "./dom.js";
import { NONE } from "./paths.js";

export const WORLD = 360; // the width of the globe, in the drawing's units
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const FAN_SPACING = 3.6; // in dot radii, between nodes that share their coordinates

export class Geometry {
  constructor(network, viewport) {
    Object.assign(this, { network, viewport });
    this.x = new Float64Array(network.size);
    this.y = new Float64Array(network.size);
    this.fan = fannedOut(network);
    this.fanRadius = this.fan.reduce((most, [dx, dy]) => Math.max(most, Math.hypot(dx, dy)), 0) * FAN_SPACING;
    // A link takes the short way round the globe: off one edge of the map, and in at the other.
    this.turns = network.links.map(([one, other]) =>
      network.kind === "geographic" ? Math.round((network.x[one] - network.x[other]) / WORLD) : 0,
    );
    this.bends = network.links.map(([one, other], link) => {
      const bundle = network.parallels[link];
      const lane = bundle.indexOf(link) - (bundle.length - 1) / 2;
      return lane * Math.min(1, 6 / bundle.length) * Math.sign(other - one);
    });
    this.spacing = usualSpacing(network, viewport);
  }

  update() {
    const { network, viewport } = this;
    const [left, top] = viewport.origin;
    this.scale = viewport.scale;
    this.dot = clamp(0.13 * this.spacing * this.scale, 1.1, network.size > 60 ? 3.8 : 4.4); // a plain node's radius
    this.prominentDot = Math.max(this.dot, 2.8);
    const roomPerCenter = viewport.zoom * Math.sqrt((viewport.width * viewport.height) / (network.centers.size || 1));
    this.centerDot = Math.max(this.dot, Math.min(roomPerCenter / 22, 3.4));
    const spread = FAN_SPACING * this.dot;
    for (let node = 0; node < network.size; node++) {
      this.x[node] = left + network.x[node] * this.scale + this.fan[node][0] * spread;
      this.y[node] = top + network.y[node] * this.scale + this.fan[node][1] * spread;
    }
  }

  shows(node, margin = 12) {
    const [x, y] = [this.x[node], this.y[node]];
    return x > -margin && y > -margin && x < this.viewport.width + margin && y < this.viewport.height + margin;
  }

  // Call `visit(x1, y1, middleX, middleY, x2, y2)` for each piece of a link that may be in sight.
  eachPiece(link, visit) {
    const [one, other] = this.network.links[link];
    const shift = this.turns[link] * WORLD * this.scale;
    this.#piece(link, this.x[one], this.y[one], this.x[other] + shift, this.y[other], visit);
    if (shift) this.#piece(link, this.x[one] - shift, this.y[one], this.x[other], this.y[other], visit);
  }

  #piece(link, x1, y1, x2, y2, visit) {
    const { width, height } = this.viewport;
    if ((x1 < 0 && x2 < 0) || (y1 < 0 && y2 < 0) || (x1 > width && x2 > width) || (y1 > height && y2 > height)) return;
    const aside = this.bends[link] && this.bends[link] * Math.min(0.2, 12 / Math.hypot(x2 - x1, y2 - y1));
    visit(x1, y1, (x1 + x2) / 2 - aside * (y2 - y1), (y1 + y2) / 2 + aside * (x2 - x1), x2, y2);
  }

  nodeAt([x, y], within) {
    let [best, least] = [NONE, within + this.dot];
    for (let node = 0; node < this.network.size; node++) {
      const head = this.network.centers.has(node) ? this.centerDot - this.dot : 0; // its mark is larger
      const distance = Math.hypot(this.x[node] - x, this.y[node] - y) - 2 * head;
      if (distance < least) [best, least] = [node, distance];
    }
    return best;
  }

  linkAt([x, y], within, links) {
    let [best, least] = [NONE, within];
    for (const link of links) {
      this.eachPiece(link, (x1, y1, middleX, middleY, x2, y2) => {
        const distance = Math.min(toSegment(x, y, x1, y1, middleX, middleY), toSegment(x, y, middleX, middleY, x2, y2));
        if (distance < least) [best, least] = [link, distance];
      });
    }
    return best;
  }
}

function toSegment(x, y, x1, y1, x2, y2) {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const along = clamp(((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(x1 + along * dx - x, y1 + along * dy - y);
}

// Nodes on one spot would hide each other at any zoom, so they stand around it: in a ring, or many in a sunflower.
function fannedOut(network) {
  const spots = new Map();
  for (const node of network.nodes) {
    const spot = `${network.x[node]} ${network.y[node]}`;
    if (!spots.has(spot)) spots.set(spot, []);
    spots.get(spot).push(node);
  }
  const offsets = network.nodes.map(() => [0, 0]);
  for (const crowd of [...spots.values()].filter((nodes) => nodes.length > 1)) {
    const step = (2 * Math.PI) / crowd.length;
    crowd.forEach((node, rank) => {
      const [radius, angle] =
        crowd.length <= 8
          ? [0.6 / Math.sin(step / 2), rank * step]
          : [0.7 * Math.sqrt(rank + 0.5), rank * GOLDEN_ANGLE];
      offsets[node] = [radius * Math.cos(angle), radius * Math.sin(angle)];
    });
  }
  return offsets;
}

// How far apart nodes tend to be: mostly the median link, but never more than if they were spread evenly.
function usualSpacing(network, { left, right, top, bottom }) {
  const { x, y, links, size, relays, kind } = network;
  if (kind === "tiers") return 1;
  const lengths = Float64Array.from(relays ? links : [], ([a, b]) => Math.hypot(x[a] - x[b], y[a] - y[b]))
    .filter(Boolean)
    .sort();
  const evenly = (0.7 * Math.max(right - left, bottom - top)) / Math.sqrt(size) || Infinity;
  return Math.min(lengths[lengths.length >> 1] ?? evenly, evenly) ** 0.75 * evenly ** 0.25;
}
