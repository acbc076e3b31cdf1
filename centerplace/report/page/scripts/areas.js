// Service areas: the ground around each client takes the colour of its primary center.

import { NONE } from "./paths.js";

const TINTS = ["#3b82f6", "#f59e0b", "#10b981", "#a855f7", "#ec4899", "#06b6d4", "#84cc16", "#a16207"];
const TINT_OPACITY = 0.2;
const CORNERS = 28; // of the polygon that stands for a circle
const CELL_REACH = 0.9; // how far a cell extends, in distances between evenly spread nodes
const CELL_REACH_IN_TIERS = 0.5; // in distances between switches

export class Areas {
  constructor(network, viewport) {
    Object.assign(this, { network, viewport });
  }

  draw(pen, { outcome, intact, fadesOthers }) {
    const { viewport } = this;
    this.cells ??= cellsOf(this.network, viewport);
    if (this.intact !== intact) [this.intact, this.tints] = [intact, tintsOf(this.cells, intact.serving.origin)];
    if (this.outcome !== outcome) [this.outcome, this.shapes] = [outcome, this.#shapesOf(outcome.serving.origin)];
    const { scale, origin } = viewport;
    pen.save();
    pen.transform(scale, 0, 0, scale, origin[0] + viewport.left * scale, origin[1] + viewport.top * scale);
    pen.globalAlpha = fadesOthers ? TINT_OPACITY / 2 : TINT_OPACITY;
    this.shapes.fills.forEach((shape, tint) => {
      pen.fillStyle = TINTS[tint];
      pen.fill(shape);
    });
    const lineWidth = (this.cells.size > 1000 ? 0.6 : 1.5) / scale;
    Object.assign(pen, { globalAlpha: 0.9, strokeStyle: "#fff", lineWidth, lineCap: "round" });
    pen.stroke(this.shapes.borders);
    pen.restore();
  }

  #shapesOf(primaries) {
    const [fills, borders] = [TINTS.map(() => new Path2D()), new Path2D()];
    for (const [client, corners] of this.cells) {
      if (primaries[client] === NONE) continue;
      const fill = fills[this.tints.get(primaries[client]) ?? primaries[client] % TINTS.length];
      corners.forEach(({ x, y, neighbour }, rank) => {
        fill[rank ? "lineTo" : "moveTo"](x, y);
        if (neighbour < client || primaries[neighbour] === primaries[client]) return;
        const next = corners[(rank + 1) % corners.length];
        borders.moveTo(x, y);
        borders.lineTo(next.x, next.y);
      });
    }
    return { fills, borders };
  }
}

// Each client's Voronoi cell, cut to a circle. A corner names the neighbour beyond the side that starts at it.
function cellsOf(network, { left, right, top, bottom }) {
  const points = [...network.clients].map((node) => ({ node, x: network.x[node] - left, y: network.y[node] - top }));
  const [width, height] = [right - left, bottom - top];
  const spacing = Math.max(Math.sqrt((width * height) / network.size), Math.max(width, height) / network.size);
  const radius = network.kind === "tiers" ? CELL_REACH_IN_TIERS : CELL_REACH * spacing;
  points.sort((a, b) => a.x - b.x);
  return new Map(points.map((point, rank) => [point.node, cellOf(points, rank, radius)]));
}

// Points are tried outwards in the order of x, until they are too far away to cut the cell.
function cellOf(points, rank, radius) {
  const own = points[rank];
  let corners = Array.from({ length: CORNERS }, (_, step) => {
    const angle = (2 * Math.PI * step) / CORNERS;
    return { x: own.x + radius * Math.cos(angle), y: own.y + radius * Math.sin(angle), neighbour: NONE };
  });
  let reach = 2 * radius;
  for (let step = 1, isNear = true; isNear; step++) {
    isNear = false;
    for (const other of [points[rank - step], points[rank + step]]) {
      if (!other || Math.abs(other.x - own.x) >= reach) continue;
      isNear = true;
      if (Math.abs(other.y - own.y) >= reach) continue;
      corners = nearerTo(own, other, corners);
      reach = 2 * Math.sqrt(Math.max(...corners.map(({ x, y }) => (x - own.x) ** 2 + (y - own.y) ** 2)));
    }
  }
  return corners;
}

// The part of a convex polygon that is nearer to `own` than to `other`.
function nearerTo(own, other, corners) {
  const [dx, dy] = [other.x - own.x, other.y - own.y];
  const beyond = ({ x, y }) => (x - own.x) * dx + (y - own.y) * dy - (dx * dx + dy * dy) / 2;
  if (corners.every((corner) => beyond(corner) <= 0)) return corners;
  return corners.flatMap((corner, rank) => {
    const next = corners[(rank + 1) % corners.length];
    const [here, there] = [beyond(corner), beyond(next)];
    if (here <= 0 === there <= 0) return here <= 0 ? [corner] : [];
    const share = here / (here - there);
    const crossing = { x: corner.x + share * (next.x - corner.x), y: corner.y + share * (next.y - corner.y) };
    return here <= 0
      ? [corner, { ...crossing, neighbour: other.node }]
      : [{ ...crossing, neighbour: corner.neighbour }];
  });
}

// A tint for each center, greedily: the one that its neighbours have least of, and of those the least used.
function tintsOf(cells, primaries) {
  const neighbours = new Map();
  for (const [client, corners] of cells) {
    if (!neighbours.has(primaries[client])) neighbours.set(primaries[client], new Set());
    for (const { neighbour } of corners)
      if (neighbour !== NONE) neighbours.get(primaries[client]).add(primaries[neighbour]);
  }
  const [tints, uses] = [new Map(), TINTS.map(() => 0)];
  neighbours.delete(NONE);
  for (const [center, others] of [...neighbours].sort((a, b) => b[1].size - a[1].size)) {
    const penalties = [...uses];
    for (const other of others) if (tints.has(other)) penalties[tints.get(other)] += neighbours.size;
    tints.set(center, penalties.indexOf(Math.min(...penalties)));
    uses[tints.get(center)] += 1;
  }
  return tints;
}
