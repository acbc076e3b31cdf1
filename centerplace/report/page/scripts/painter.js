// Paints a scene on the canvas, from the ground up: outlines, service areas, links, nodes, names.

import { Areas } from "./areas.js";
import { Basemap, drawScaleBar } from "./basemap.js";
import { clamp } from "./dom.js";
import { Labels } from "./labels.js";
import { MARKS, spriteOf } from "./marks.js";

const PAPER = "#fcfcfd";
const CROWDED_LINKS = 3500;
const MOST_LARGE_MARKS = 200; // of one kind, beyond the number of centers
const LINKS_PER_STROKE = 100; // one path of thousands of crossing lines is slower than many short ones

export class Painter {
  constructor(canvas, network, geometry) {
    Object.assign(this, { canvas, network, geometry, viewport: geometry.viewport });
    this.pen = canvas.getContext("2d", { alpha: false });
    this.basemap = network.outlines && new Basemap(network.outlines);
    this.areas = new Areas(network, this.viewport);
    this.labels = new Labels(network);
    this.copy = document.createElement("canvas");
  }

  paint(scene, { withAreas }) {
    const { pen, geometry, viewport } = this;
    geometry.update();
    this.#clear();
    this.basemap?.draw(pen, viewport);
    this.#pods();
    if (withAreas) this.areas.draw(pen, scene);
    this.#links({ links: scene.plainLinks, ...this.#plainStroke(scene) });
    scene.stressedLinks.forEach((stressed) => this.#links(stressed));
    this.#nodes(scene);
    this.#cuts(scene.cut);
    this.labels.draw(pen, geometry, scene);
    if (this.network.kind === "geographic") drawScaleBar(pen, viewport);
    this.#keepCopy();
  }

  // The last painting, moved and stretched to the present view. It takes the same time for any size of network.
  paintRoughly() {
    const { scale, origin, width, height } = this.viewport;
    const stretch = scale / this.copied.scale;
    const [left, top] = origin.map((now, axis) => now - this.copied.origin[axis] * stretch);
    this.#clear();
    this.pen.drawImage(this.copy, left, top, width * stretch, height * stretch);
  }

  get pixelRatio() {
    return this.canvas.width / this.viewport.width;
  }

  #clear() {
    this.pen.setTransform(this.pixelRatio, 0, 0, this.pixelRatio, 0, 0);
    this.pen.fillStyle = PAPER;
    this.pen.fillRect(0, 0, this.viewport.width + 1, this.viewport.height + 1);
  }

  #keepCopy() {
    Object.assign(this.copy, { width: this.canvas.width, height: this.canvas.height });
    this.copy.getContext("2d").drawImage(this.canvas, 0, 0);
    this.copied = { scale: this.viewport.scale, origin: this.viewport.origin };
  }

  #pods() {
    const { pen, viewport } = this;
    const [[originX, originY], scale] = [viewport.origin, viewport.scale];
    Object.assign(pen, { font: "600 11px system-ui, sans-serif", textBaseline: "top", textAlign: "center" });
    this.network.pods.forEach(([left, top, right, bottom, label]) => {
      const [x, y, width, height] = [originX + left * scale, originY + top * scale, right - left, bottom - top];
      pen.fillStyle = "#eef1f6";
      pen.beginPath();
      pen.roundRect(x, y, width * scale, height * scale, 6);
      pen.fill();
      pen.fillStyle = "#5a687c";
      if (width * scale > 36) pen.fillText(label, x + (width * scale) / 2, y + height * scale + 4);
    });
    pen.textAlign = "start";
  }

  // Thousands of links are thin and pale until the reader zooms in, or they would be one grey patch.
  #plainStroke({ plainLinks, fadesOthers }) {
    const crowding = plainLinks.length / this.viewport.zoom / CROWDED_LINKS;
    const most = this.network.kind === "tiers" || !this.network.relays ? 0.45 : 0.75;
    const opacity = clamp(0.6 / crowding, 0.2, most) * (fadesOthers ? 0.45 : 1);
    return { colour: `rgb(104 122 148 / ${opacity})`, width: crowding > 0.3 ? 0.99 / this.pixelRatio : 1.1 };
  }

  #links({ links, colour, width, dash = [] }) {
    const { pen, geometry } = this;
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    pen.setLineDash(dash);
    pen.beginPath();
    let traced = 0;
    for (const link of links) {
      geometry.eachPiece(link, (x1, y1, middleX, middleY, x2, y2) => {
        pen.moveTo(x1, y1);
        if (!geometry.bends[link]) pen.lineTo(x2, y2);
        else pen.quadraticCurveTo(2 * middleX - (x1 + x2) / 2, 2 * middleY - (y1 + y2) / 2, x2, y2);
        if (++traced % LINKS_PER_STROKE) return;
        pen.stroke();
        pen.beginPath();
      });
    }
    pen.stroke();
    pen.setLineDash([]);
  }

  #nodes({ marked, prominent, fadesOthers }) {
    const { pen, geometry } = this;
    for (const inFront of [false, true]) {
      pen.globalAlpha = fadesOthers && !inFront ? 0.4 : 1;
      const dot = inFront ? geometry.prominentDot : geometry.dot;
      for (const [mark, nodes] of Object.entries(marked)) {
        const shown = nodes.filter((node) => prominent.has(node) === inFront && geometry.shows(node));
        if (!shown.length) continue;
        const isLarge = MARKS[mark].standsOut && marked[mark].length <= MOST_LARGE_MARKS + this.network.centers.size;
        const sprite = spriteOf(mark, isLarge ? Math.max(dot, geometry.centerDot) : dot, this.pixelRatio);
        for (const node of shown) this.#stamp(sprite, geometry.x[node], geometry.y[node]);
      }
    }
  }

  #cuts(links) {
    const sprite = spriteOf("failed", 0.8 * this.geometry.prominentDot, this.pixelRatio);
    for (const link of links) this.geometry.eachPiece(link, (x1, y1, x, y) => this.#stamp(sprite, x, y));
  }

  // On whole device pixels, where a copy is sharp and quick.
  #stamp(sprite, x, y) {
    const ratio = this.pixelRatio;
    const corner = (middle) => (Math.round(middle * ratio) - sprite.width / 2) / ratio;
    this.pen.drawImage(sprite, corner(x), corner(y), sprite.width / ratio, sprite.width / ratio);
  }
}
