// What the parts of the page share, and how they hear of changes.

/** @import { Description, Levels, OpenFile, Point } from "./protocol.js" */

export const state = {
  /** @type {?OpenFile} */
  file: null,
  /** @type {?(Description & {number: number})} null while there is none to show */
  page: null,
  /** @type {Levels} */
  window: { low: 0, high: 255 },
  /** @type {?Point} the pixel that is pointed at, as it is stored */
  point: null,
  tab: "look",
};

/** @typedef {keyof typeof state} Key */

const changes = new EventTarget();

/**
 * @template {Key} K
 * @param {K} key
 * @param {(typeof state)[K]} value
 */
export function set(key, value) {
  state[key] = value;
  changes.dispatchEvent(new Event(key));
}

/** @param {Key[]} keys @param {() => void} listener */
export function watch(keys, listener) {
  keys.forEach((key) => changes.addEventListener(key, listener));
}
