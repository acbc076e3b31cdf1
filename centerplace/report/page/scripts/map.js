// The map: when to paint it, and what a click on it means.

import { byId, clamp, element, refill } from "./dom.js";
import { failure } from "./failures.js";
import { Geometry } from "./geometry.js";
import { ZOOM_STEP, listenForGestures } from "./gestures.js";
import { MARKS, iconOf } from "./marks.js";
import { Painter } from "./painter.js";
import { NONE } from "./paths.js";
import { sceneOf } from "./scene.js";
import { Viewport } from "./viewport.js";

const FRAME_BUDGET = 14; // ms; a map that takes longer is only painted roughly while it moves
const SETTLING_TIME = 140;
const PRINTED = { width: 800, lowest: 400, highest: 640, pixelRatio: 3 };

export class NetworkMap {
  #canvas = byId("canvas");
  #paintingTime = 0;
  #printing = false;
  #frame;
  #settling;

  constructor(network, state) {
    Object.assign(this, { network, state });
    this.viewport = new Viewport(network.x, network.y);
    this.geometry = new Geometry(network, this.viewport);
    this.painter = new Painter(this.#canvas, network, this.geometry);
    this.#restage();
    this.#fitWindow();
    state.onChange(() => this.#restage());
    this.#listen();
  }

  // Bring `node` to the middle, with its `company` in sight.
  show(node, company) {
    const { x, y } = this.network;
    const extent = (axis) =>
      company.reduce((most, other) => Math.max(most, Math.abs(axis[other] - axis[node])), 3 * this.geometry.spacing);
    this.viewport.frame(x[node], y[node], extent(x), extent(y));
    this.#schedule();
  }

  #listen() {
    listenForGestures(this.#canvas, this.viewport, {
      moved: () => this.#schedule({ moving: true }),
      clicked: (point, event) => this.#clicked(point, event),
      hovered: (point) => this.#hovered(point),
    });
    const zooms = { "zoom-in": ZOOM_STEP, "zoom-out": 1 / ZOOM_STEP, "zoom-fit": 0 };
    for (const [id, factor] of Object.entries(zooms)) {
      byId(id).addEventListener("click", () => {
        this.viewport.zoomBy(factor);
        this.#schedule();
      });
    }
    byId("areas").addEventListener("change", () => this.#schedule());
    new ResizeObserver(() => this.#fitWindow()).observe(byId("stage"));
    addEventListener("beforeprint", () => {
      this.#printing = true;
      const { left, right, top, bottom } = this.viewport;
      const height = clamp(
        (1.15 * PRINTED.width * (bottom - top)) / (right - left) || 0,
        PRINTED.lowest,
        PRINTED.highest,
      );
      this.#resize({ ...PRINTED, height: Math.round(height) });
      // After a pixel is read, Chromium prints the bitmap. Otherwise it replays the strokes, and leaves a blank edge.
      this.painter.pen.getImageData(0, 0, 1, 1);
    });
    addEventListener("afterprint", () => {
      this.#printing = false;
      this.#fitWindow();
    });
  }

  #fitWindow() {
    const { clientWidth: width, clientHeight: height } = byId("stage");
    if (width && height && !this.#printing) this.#resize({ width, height, pixelRatio: devicePixelRatio });
  }

  #resize({ width, height, pixelRatio }) {
    Object.assign(this.#canvas, { width: Math.round(width * pixelRatio), height: Math.round(height * pixelRatio) });
    this.viewport.resize(
      width,
      height,
      Math.min(width, height) / (this.network.pods.length ? 11 : 16) + 3 * this.geometry.fanRadius,
    );
    this.#paint();
  }

  #restage() {
    this.scene = sceneOf(this.network, this.state);
    const { marked, cut } = this.scene;
    const behind = { short: marked.shortCenter.length, unprotected: marked.unprotectedCenter.length, failed: cut.size };
    const used = (mark) => marked[mark].length || behind[mark];
    const marks = Object.keys(MARKS).filter((mark) => MARKS[mark].label && used(mark));
    refill(
      byId("legend"),
      marks.reverse().map((mark) => element("li", {}, iconOf(mark), MARKS[mark].label)),
    );
    this.#schedule();
  }

  #schedule({ moving = false } = {}) {
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#settling);
    byId("tooltip").hidden = true;
    const roughly = moving && this.#paintingTime > FRAME_BUDGET;
    this.#frame = requestAnimationFrame(() => (roughly ? this.painter.paintRoughly() : this.#paint()));
    if (roughly) this.#settling = setTimeout(() => this.#schedule(), SETTLING_TIME);
  }

  #paint() {
    const began = performance.now();
    this.painter.paint(this.scene, { withAreas: byId("areas").checked });
    this.#paintingTime = performance.now() - began;
    this.#canvas.classList.toggle("zoomed", this.viewport.zoom > 1);
  }

  #under(point, event) {
    const within = event?.pointerType === "touch" ? 16 : 8;
    const failing = byId("mode-fail").checked || Boolean(event?.shiftKey);
    this.geometry.update();
    const node = this.geometry.nodeAt(point, within);
    const drawn = [...this.scene.plainLinks, ...this.scene.stressedLinks.flatMap(({ links }) => [...links])];
    return { failing, node, link: node === NONE && failing ? this.geometry.linkAt(point, within, drawn) : NONE };
  }

  #clicked(point, event) {
    const { failing, node, link } = this.#under(point, event);
    if (!failing) this.state.select(node);
    else if (node !== NONE) this.state.failFurther(node);
    else if (link !== NONE) this.state.toggle(failure("link", link));
  }

  #hovered(point) {
    const { network } = this;
    const { node, link } = point ? this.#under(point) : { node: NONE, link: NONE };
    const tooltip = byId("tooltip");
    tooltip.hidden = node === NONE && link === NONE;
    this.#canvas.classList.toggle("pointing", !tooltip.hidden);
    if (tooltip.hidden) return;
    const [name, remark] =
      node === NONE ? [network.linkName(link), "link"] : [network.names[node], network.roleOf(node)];
    refill(tooltip, element("strong", {}, name), remark);
    tooltip.style.left = `${Math.max(4, Math.min(point[0] + 12, this.viewport.width - tooltip.offsetWidth - 4))}px`;
    tooltip.style.top = `${point[1] + (point[1] > 70 ? -tooltip.offsetHeight - 8 : 20)}px`;
  }
}
