// The canvas. It asks for the pixels in view, and meanwhile draws those that it has.

import { Activity } from "./activity.js";
import { byId, part } from "./dom.js";
import { coalesced } from "./engine.js";
import { state, watch } from "./state.js";
import { Viewport } from "./viewport.js";

/** @import { Painted, Region, Shape } from "./protocol.js" */
/** @typedef {(region: Region) => Promise<Painted>} Painter */
/** @typedef {{painter: Painter, region: Region, bitmap: ImageBitmap}} Layer */

export const canvas = byId("canvas", HTMLCanvasElement);
export const stageActivity = new Activity("stage-activity");

const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const checkers = checkerPattern();

/** @type {?Viewport} */
let viewport = null;
/** @type {{picture: ?Painter, cover: ?Painter}} */
const painters = { picture: null, cover: null };
/** @type {{whole?: Layer, detail?: Layer}} */
let layers = {};

/** Shows a page. One of the same shape as the last keeps its zoom and place. @param {?Shape} shape @param {?Painter} painter */
export function showPicture(shape, painter) {
  const old = viewport?.shape;
  if (!shape || !old || /** @type {const} */ (["width", "height", "orientation", "aspect"]).some((key) => shape[key] !== old[key])) {
    viewport = shape && new Viewport(shape, canvas);
    layers = {};
  }
  painters.picture = painter;
  changeView(() => {});
}

/** Shows other pixels in place of the page's, or with null its own again. @param {?Painter} painter */
export function coverPicture(painter) {
  if (painter !== painters.cover) {
    painters.cover = painter;
    changeView(() => {});
  }
}

/** @param {(viewport: Viewport) => void} change */
export function changeView(change) {
  canvas.ariaBusy = viewport && "true";
  if (viewport) {
    change(viewport);
    void refresh();
  }
  draw();
}

export const currentViewport = () => viewport;

const currentPainter = () => painters.cover ?? painters.picture;

/** @param {Layer | undefined} layer @param {Region} region */
function covers(layer, { x, y, width, height, step }) {
  const has = layer?.painter === currentPainter() && layer.region;
  return has && has.step <= step && has.x <= x && has.y <= y && has.x + has.width >= x + width && has.y + has.height >= y + height;
}

/** Paints what is in view first, and then the rest, to pan over. */
const refresh = coalesced(async () => {
  for (let painter; viewport && (painter = currentPainter()); ) {
    const view = viewport;
    const region = [view.visible, view.whole].find((wanted) => !covers(layers.whole, wanted) && !covers(layers.detail, wanted));
    if (!region) {
      break;
    }
    const { width, height, pixels } = await painter(region);
    const bitmap = await createImageBitmap(new ImageData(new Uint8ClampedArray(pixels.buffer), width, height));
    if (view === viewport) {
      const layer = { painter, region, bitmap };
      const { whole, detail } = layers;
      const isWhole = region.width === view.shape.width && region.height === view.shape.height;
      layers = isWhole ? { whole: layer, detail } : { whole, detail: layer };
      (isWhole ? whole : detail)?.bitmap.close();
      for (const key of /** @type {const} */ (["whole", "detail"])) {
        layers[key] = layers[key]?.painter === painter ? layers[key] : undefined;
      }
      draw();
    }
  }
  canvas.ariaBusy = "false";
}, (error) => stageActivity.fail(error));

function draw() {
  context.reset();
  part("zoom").textContent = viewport ? `${Number((100 * viewport.zoom).toPrecision(3))}%` : "";
  if (!viewport) {
    return;
  }
  const { matrix, zoom } = viewport;
  for (const layer of [layers.whole, layers.detail]) {
    if (layer && (layer === layers.whole || layer.region.step <= (layers.whole?.region.step ?? Infinity))) {
      drawLayer(layer, matrix, zoom);
    }
  }
  if (state.point) {
    const { x, y } = matrix.transformPoint({ x: state.point.x + 0.5, y: state.point.y + 0.5 });
    const size = Math.max(zoom, 8 * devicePixelRatio);
    context.strokeStyle = "#f59e0b";
    context.lineWidth = 1.5 * devicePixelRatio;
    context.strokeRect(x - size / 2, y - size / 2, size, size);
  }
}

/** @param {Layer} layer @param {DOMMatrix} matrix @param {number} zoom */
function drawLayer({ region, bitmap }, matrix, zoom) {
  const placed = matrix.translate(region.x, region.y);
  const outline = new Path2D();
  outline.addPath(new Path2D(`M0 0H${region.width}V${region.height}H0Z`), placed);
  context.save();
  context.clip(outline);
  context.fillStyle = checkers;
  context.fill(outline);
  context.setTransform(placed.scale(region.step));
  // Close up, each pixel is a square of its own value.
  context.imageSmoothingEnabled = region.step > 1 || (zoom < 3 && !Number.isInteger(zoom));
  context.imageSmoothingQuality = zoom * region.step < 0.5 ? "medium" : "low";
  context.drawImage(bitmap, 0, 0);
  context.restore();
}

/** Returns what shows through transparent pixels. */
function checkerPattern() {
  const tile = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(16, 16).getContext("2d"));
  tile.fillStyle = "#999";
  tile.fillRect(0, 0, 16, 16);
  tile.fillStyle = "#777";
  tile.fill(new Path2D("M0 0h8v16h8v-8h-16z"));
  return /** @type {CanvasPattern} */ (context.createPattern(tile.canvas, "repeat"));
}

export function fitCanvas() {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
  if (width > 0 && height > 0 && (width !== canvas.width || height !== canvas.height)) {
    [canvas.width, canvas.height] = [width, height];
    changeView((view) => view.fitted && view.fit());
  }
}

new ResizeObserver(fitCanvas).observe(canvas);
watch(["point"], draw);
