// Zooming, panning and pointing, by mouse, touch and keys.

import { part } from "./dom.js";
import { nudgeWindow } from "./levels.js";
import { canvas, changeView, currentViewport } from "./stage.js";
import { set, state } from "./state.js";

/** @import { Point } from "./protocol.js" */

/** @type {Map<number, Point>} where each finger or button is down */
const held = new Map();

/** @param {MouseEvent} event */
function placeOf({ clientX, clientY }) {
  const box = canvas.getBoundingClientRect();
  return { x: ((clientX - box.left) * canvas.width) / box.width, y: ((clientY - box.top) * canvas.height) / box.height };
}

/** @param {MouseEvent} event */
function pointAt(event) {
  const pixel = currentViewport()?.pixelAt(placeOf(event)) ?? null;
  if (pixel?.x !== state.point?.x || pixel?.y !== state.point?.y) {
    set("point", pixel);
  }
}

canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  held.set(event.pointerId, placeOf(event));
  pointAt(event);
};
canvas.onpointerup = canvas.onpointercancel = (event) => held.delete(event.pointerId);
canvas.oncontextmenu = (event) => event.preventDefault();
canvas.ondblclick = (event) => changeView((view) => (view.fitted ? view.magnify(4, placeOf(event)) : view.fit()));

canvas.onpointerleave = (event) => {
  if (event.pointerType === "mouse") {
    set("point", null);
  }
};

canvas.onpointermove = (event) => {
  const [from, to] = [held.get(event.pointerId), placeOf(event)];
  if (!from) {
    pointAt(event);
    return;
  }
  held.set(event.pointerId, to);
  const moved = { x: to.x - from.x, y: to.y - from.y };
  const other = [...held.values()].find((place) => place !== to);
  const rightButton = 2;
  if (other) {
    const spread = (/** @type {Point} */ place) => Math.max(Math.hypot(place.x - other.x, place.y - other.y), 1);
    changeView((view) => {
      view.pan({ x: moved.x / 2, y: moved.y / 2 });
      view.magnify(spread(to) / spread(from), { x: (to.x + other.x) / 2, y: (to.y + other.y) / 2 });
    });
  } else if (event.shiftKey || event.buttons & rightButton) {
    nudgeWindow(moved.y / canvas.height, moved.x / canvas.width);
  } else {
    changeView((view) => view.pan(moved));
  }
};

canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32);
  // A pinch on a touchpad comes as small turns of the wheel, with Control.
  changeView((view) => view.magnify(2 ** (-pixels / (event.ctrlKey ? 100 : 300)), placeOf(event)));
}, { passive: false });

const zoomIn = () => changeView((view) => view.magnify(Math.SQRT2));
const zoomOut = () => changeView((view) => view.magnify(Math.SQRT1_2));
const fit = () => changeView((view) => view.fit());
const actualSize = () => changeView((view) => {
  view.magnify(1);
  view.zoom = 1;
});

part("zoom-in").onclick = zoomIn;
part("zoom-out").onclick = zoomOut;
part("zoom-fit").onclick = fit;
part("zoom-actual").onclick = actualSize;

/** @type {Record<string, (() => void) | undefined>} */
const zoomKeys = { "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: fit, 1: actualSize };
/** @type {Record<string, Point | undefined>} */
const arrows = { ArrowLeft: { x: -1, y: 0 }, ArrowRight: { x: 1, y: 0 }, ArrowUp: { x: 0, y: -1 }, ArrowDown: { x: 0, y: 1 } };

canvas.onkeydown = (event) => {
  const [way, zoom] = [arrows[event.key], zoomKeys[event.key]];
  if (event.ctrlKey || event.metaKey || event.altKey || !(way || zoom)) {
    return;
  }
  event.preventDefault();
  zoom?.();
  if (way && event.shiftKey) {
    set("point", currentViewport()?.beside(state.point, way) ?? null);
  } else if (way) {
    changeView((view) => view.pan({ x: (-way.x * canvas.width) / 8, y: (-way.y * canvas.height) / 8 }));
  }
};
