/** @import { Point, Region, Shape } from "./protocol.js" */

/** What turns a stored page upright, for each TIFF and Exif orientation. */
const upright = [
  [1, 0, 0, 1], [1, 0, 0, 1], [-1, 0, 0, 1], [-1, 0, 0, -1], [1, 0, 0, -1],
  [0, 1, 1, 0], [0, 1, -1, 0], [0, -1, -1, 0], [0, -1, 1, 0],
];

const closestZoom = 128;

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The part of a page that a canvas shows. Points on the canvas are in the screen's own pixels. */
export class Viewport {
  zoom = 1;
  fitted = true;
  #centre = { x: 0, y: 0 };
  #canvas;
  #turn;

  /** @param {Shape} shape @param {HTMLCanvasElement} canvas */
  constructor(shape, canvas) {
    this.shape = shape;
    this.#canvas = canvas;
    this.#turn = new DOMMatrix([...(upright[shape.orientation] ?? upright[0]), 0, 0]).scale(1, shape.aspect);
    this.fit();
  }

  /** From the stored page to the canvas. */
  get matrix() {
    const { width, height } = this.#canvas;
    const m = new DOMMatrix().translate(width / 2, height / 2).scale(this.zoom).multiply(this.#turn).translate(-this.#centre.x, -this.#centre.y);
    [m.e, m.f] = [Math.round(m.e), Math.round(m.f)];
    return m;
  }

  get #fittingZoom() {
    const { x, y } = this.#turn.transformPoint({ x: this.shape.width, y: this.shape.height });
    const margin = 0.96;
    return Math.min((margin * this.#canvas.width) / Math.abs(x), (margin * this.#canvas.height) / Math.abs(y), closestZoom);
  }

  fit() {
    this.fitted = true;
    this.zoom = this.#fittingZoom;
    this.#centre = { x: this.shape.width / 2, y: this.shape.height / 2 };
  }

  /** @param {Point} point on the canvas */
  toPage(point) {
    return this.matrix.inverse().transformPoint(point);
  }

  /** @param {Point} point on the canvas @returns {?Point} */
  pixelAt(point) {
    const { x, y } = this.toPage(point);
    return x >= 0 && y >= 0 && x < this.shape.width && y < this.shape.height ? { x: Math.floor(x), y: Math.floor(y) } : null;
  }

  /** Returns the pixel that lies next to another on the screen, or the one in the middle. @param {?Point} pixel @param {Point} way */
  beside(pixel, way) {
    const step = this.#turn.inverse().transformPoint(way);
    const { x, y } = pixel ? { x: pixel.x + Math.sign(step.x), y: pixel.y + Math.sign(step.y) } : this.#centre;
    return { x: clamp(Math.floor(x), 0, this.shape.width - 1), y: clamp(Math.floor(y), 0, this.shape.height - 1) };
  }

  /** @param {Point} distance on the canvas */
  pan(distance) {
    const { x, y } = this.#turn.inverse().transformPoint(distance);
    this.fitted = false;
    this.#centre = { x: clamp(this.#centre.x - x / this.zoom, 0, this.shape.width), y: clamp(this.#centre.y - y / this.zoom, 0, this.shape.height) };
  }

  /** @param {number} factor @param {Point} [fixed] the point of the canvas that stays in place */
  magnify(factor, fixed) {
    const before = this.zoom;
    this.zoom = clamp(before * factor, Math.min(this.#fittingZoom / 2, 1), closestZoom);
    const drift = 1 - this.zoom / before;
    this.pan(fixed ? { x: (fixed.x - this.#canvas.width / 2) * drift, y: (fixed.y - this.#canvas.height / 2) * drift } : { x: 0, y: 0 });
  }

  /** @param {number} zoom */
  #stepAt(zoom) {
    return Math.max(1, Math.floor(1 / (zoom * Math.min(this.shape.aspect, 1))));
  }

  /** @returns {Region} the whole page, as fine as it is when it fits */
  get whole() {
    return { x: 0, y: 0, width: this.shape.width, height: this.shape.height, step: this.#stepAt(this.#fittingZoom) };
  }

  /** @returns {Region} what is in view, as fine as the screen shows it */
  get visible() {
    const step = this.#stepAt(this.zoom);
    const [a, b] = [this.toPage({ x: 0, y: 0 }), this.toPage({ x: this.#canvas.width, y: this.#canvas.height })];
    /** @param {number} from @param {number} to @param {number} size */
    const span = (from, to, size) => {
      const start = Math.floor(clamp(Math.min(from, to), 0, size - 1) / step) * step;
      return [start, clamp(Math.ceil(Math.max(from, to) / step) * step, start + 1, size) - start];
    };
    const [[x, width], [y, height]] = [span(a.x, b.x, this.shape.width), span(a.y, b.y, this.shape.height)];
    return { x, y, width, height, step };
  }
}
