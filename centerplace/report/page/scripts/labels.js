// Names beside their nodes: the most important first, and only where there is room.

import { clamp } from "./dom.js";
import { COLOURS } from "./marks.js";
import { NEAR_NODE, OVER_NODE, Room, TAKEN } from "./room.js";

const LINE = 13; // pixels
const LONGEST_NAME = 28;
const MOST_INK = 0.09; // of the canvas, where nodes stand well apart; less where they crowd
const MOST_TRIES = 1200;
const MOST_FOR_ALL_NAMES = 160; // nodes in sight
const MOST_IN_BOLD = 30;
const MOST_LINKS_AVOIDED = 1500;

export class Labels {
  constructor(network) {
    this.network = network;
  }

  // The nodes by their claim to a name, which depends on the placement that is shown.
  get order() {
    const { network } = this;
    if (this.orderedFor === network.view) return this.ordered;
    const isWord = (node) => /\D/.test(network.names[node]); // says more than a bare number
    const isMarked = (node) => network.centers.has(node) || network.removed.has(node);
    const weights = network.nodes.map(
      (node) => 1e7 * isWord(node) + 1e6 * isMarked(node) + network.linksAt[node].length,
    );
    this.orderedFor = network.view;
    this.ordered = [...network.nodes].sort((a, b) => weights[b] - weights[a]);
    return this.ordered;
  }

  draw(pen, geometry, { prominent, fadesOthers }) {
    const { centers, names, short, removed, unprotected } = this.network;
    const shown = [...new Set([...prominent, ...this.order])].filter((node) => geometry.shows(node, 0));
    const radiusOf = (node) =>
      centers.has(node) || removed.has(node)
        ? 2.2 * geometry.centerDot
        : prominent.has(node)
          ? 2.2 * geometry.prominentDot
          : geometry.dot * (1 + 0.8 * (short.has(node) || unprotected.has(node)));
    const room = roomAmong(geometry, shown, radiusOf, prominent);
    const centersInBold = !fadesOthers && shown.filter((node) => centers.has(node)).length <= MOST_IN_BOLD;
    let ink = MOST_INK * room.width * room.height * Math.min(1, Math.sqrt(60 / shown.length) + 0.1);
    Object.assign(pen, { textBaseline: "middle", lineJoin: "round", lineWidth: 3, strokeStyle: "#ffffffd0" });
    // In a crowd, names of plain nodes would only hide the centers.
    const isCrowd = shown.length > MOST_FOR_ALL_NAMES;
    const named = isCrowd ? shown.filter((node) => prominent.has(node) || centers.has(node)) : shown;
    for (const node of named.slice(0, MOST_TRIES)) {
      const strong = prominent.has(node) || (centersInBold && (centers.has(node) || removed.has(node)));
      const text = shortened(names[node]);
      pen.font = `${strong ? "600 12px" : "11px"} system-ui, sans-serif`;
      const boxes = placesAround(
        geometry.x[node],
        geometry.y[node],
        radiusOf(node) + 3,
        pen.measureText(text).width,
        room,
      );
      const box = room.clearest(boxes, prominent.has(node) || (isCrowd && strong) ? TAKEN : OVER_NODE);
      if (!box) continue;
      const [x, y, width] = box;
      room.fill([x - 5, y - 1, width + 10, LINE + 2], TAKEN);
      pen.fillStyle = strong ? COLOURS.ink : fadesOthers ? "#7b8797" : "#4a586c";
      pen.strokeText(text, x, y + LINE / 2);
      pen.fillText(text, x, y + LINE / 2);
      ink -= width * LINE * (prominent.has(node) ? 0.4 : 1);
      if (ink < 0) break;
    }
  }
}

function roomAmong(geometry, nodes, radiusOf, prominent) {
  const { x, y, viewport, network } = geometry;
  const room = new Room(viewport.width, viewport.height);
  const links = new Set((network.relays ? nodes : []).flatMap((node) => network.linksAt[node]));
  const sparse = Math.max(links.size, nodes.length) <= MOST_LINKS_AVOIDED;
  for (const link of sparse ? links : []) {
    geometry.eachPiece(link, (x1, y1, middleX, middleY, x2, y2) => room.cross(x1, y1, x2, y2));
  }
  const around = (node, radius) => [x[node] - radius, y[node] - radius, 2 * radius, 2 * radius];
  for (const node of sparse ? nodes : []) room.fill(around(node, radiusOf(node) + 8), NEAR_NODE);
  for (const node of [...nodes].reverse()) {
    room.fill(around(node, 0.8 * radiusOf(node)), prominent.has(node) || network.centers.has(node) ? TAKEN : OVER_NODE);
  }
  return room;
}

function shortened(name) {
  const letters = [...name];
  return letters.length > LONGEST_NAME ? `${letters.slice(0, 16).join("")}…${letters.slice(-10).join("")}` : name;
}

function placesAround(x, y, gap, width, room) {
  const [slant, level] = [0.75 * gap, y - LINE / 2];
  const centred = clamp(x - width / 2, 4, room.width - width - 4);
  return [
    [x + gap, level],
    [x - gap - width, level],
    [centred, y - gap - LINE],
    [centred, y + gap],
    [x + slant, y - slant - LINE],
    [x + slant, y + slant],
    [x - slant - width, y - slant - LINE],
    [x - slant - width, y + slant],
  ].map((corner) => [...corner, width, LINE]);
}
