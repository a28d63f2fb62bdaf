// Window and level: which stored values are spread from black to white.

import { input, part } from "./dom.js";
import { set, state, watch } from "./state.js";

/** @import { Levels } from "./protocol.js" */

/** Whether the user has chosen the window, which then stays from page to page. */
let chosen = false;
/** The window at the middle of both sliders. */
let anchor = state.window;

/** @param {Levels} levels */
const middleOf = ({ low, high }) => low / 2 + high / 2;
/** @param {Levels} levels */
const widthOf = ({ low, high }) => high - low;

/** @param {number} level @param {number} width */
function choose(level, width) {
  const window = { low: level - width / 2, high: level + width / 2 };
  if (window.low < window.high && Number.isFinite(widthOf(window))) {
    chosen = true;
    set("window", window);
  }
}

/** Takes a window, and puts the sliders' middles there. @param {Levels} window */
export function anchorWindow(window, byUser = true) {
  [anchor, chosen] = [window, byUser];
  set("window", window);
}

/** @param {number} darker @param {number} wider both as fractions of the canvas */
export function nudgeWindow(darker, wider) {
  choose(middleOf(state.window) + 2 * darker * widthOf(state.window), widthOf(state.window) * 16 ** wider);
}

/** Writes a value to about a thousandth of the window. @param {number} value */
function rounded(value) {
  const width = widthOf(state.window);
  const digits = Math.ceil(Math.log10(Math.max(Math.abs(value) / width, 1))) + 4;
  return String(Number(value.toPrecision(Math.min(digits, 17))));
}

watch(["file"], () => (chosen = false));

watch(["page"], () => {
  part("levels").hidden = !state.page;
  if (state.page) {
    anchorWindow(chosen ? state.window : state.page.window, chosen);
  }
});

watch(["window"], () => {
  const [level, width] = [middleOf(state.window), widthOf(state.window)];
  input("level").value = rounded(level);
  input("width").value = rounded(width);
  input("level-slider").valueAsNumber = Math.max(-1, Math.min(1, (level - middleOf(anchor)) / widthOf(anchor) || 0));
  input("width-slider").valueAsNumber = Math.max(-6, Math.min(3, Math.log2(width / widthOf(anchor)) || 0));
  part("window-range").textContent = `${rounded(state.window.low)} to ${rounded(state.window.high)}`;
});

input("level").onchange = input("width").onchange = () => choose(input("level").valueAsNumber, input("width").valueAsNumber);
input("level-slider").oninput = () => choose(middleOf(anchor) + input("level-slider").valueAsNumber * widthOf(anchor), widthOf(state.window));
input("width-slider").oninput = () => choose(middleOf(state.window), widthOf(anchor) * 2 ** input("width-slider").valueAsNumber);
part("window-auto").onclick = () => state.page && anchorWindow(state.page.window, false);
