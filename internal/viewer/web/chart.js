// Draws the histogram, with the length of each value's codeword over it.

import { byId, grouped, make, part } from "./dom.js";

/** @import { Chart } from "./protocol.js" */

const svg = byId("chart", SVGSVGElement);
const [left, right, top, bottom] = [44, 394, 10, 140];

/** @type {?Chart} */
let shown = null;

/** @param {string} tag @param {Record<string, string | number>} attributes @param {string} [text] */
function shape(tag, attributes, text) {
  const element = document.createElementNS(svg.namespaceURI, tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.textContent = text ?? "";
  return element;
}

/** Returns round values between two others. @param {number} low @param {number} high @param {number} most */
function ticks(low, high, most, leastStep = 0) {
  const rough = Math.max((high - low) / most, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10) * power;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 || 0 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

const compact = new Intl.NumberFormat("en", { notation: "compact" });

/** @param {Chart} chart @returns {[number, number][]} values, with their places from 0 to 1 */
function valueTicks({ bars, few, binned }) {
  if (few) {
    const every = Math.ceil((bars.length * Math.max(...bars.map((bar) => String(bar.low).length + 1))) / 50);
    return bars.flatMap((bar, i) => (i % every ? [] : [[bar.low, (i + 0.5) / bars.length]]));
  }
  const [low, high] = [bars[0].low, bars[bars.length - 1].high];
  const centring = !binned && bars[0].high - low === 1 ? 0.5 : 0;
  return low < high ? ticks(low, high - centring, 6).map((value) => [value, (value + centring - low) / (high - low)]) : [[low, 0.5]];
}

/** @param {?Chart} chart */
export function showChart(chart) {
  shown = chart;
  part("histogram").hidden = !chart;
  if (!chart) {
    return;
  }
  const { bars, few, lengthLabel } = chart;
  const pitch = (right - left) / bars.length;
  const gap = few ? pitch / 4 : 0;
  const most = Math.max(...bars.map((bar) => bar.count), 1);
  const longest = Math.ceil(Math.max(...bars.map((bar) => bar.length), 1)) + 1;
  const heightOf = (/** @type {number} */ share) => bottom - share * (bottom - top);
  const dots = bars.map((bar, i) => (bar.count ? `M${left + (i + 0.5) * pitch} ${heightOf(bar.length / longest)}h0` : ""));
  svg.ariaLabel = `Histogram of ${chart.valueLabel}`;
  svg.replaceChildren(
    ...ticks(0, most, 4, 1).flatMap((count) => [
      shape("path", { class: "rule", d: `M${left} ${heightOf(count / most)}H${right}` }),
      shape("text", { class: "count", x: left - 6, y: heightOf(count / most) + 4 }, compact.format(count)),
    ]),
    shape("rect", { id: "chart-mark", y: top, height: bottom - top, width: 0 }),
    ...bars.map((bar, i) => {
      const y = Math.min(heightOf(bar.count / most), bar.count ? bottom - 1 : bottom);
      const rect = shape("rect", { class: "bar", x: left + i * pitch + gap / 2, width: pitch - gap, y, height: bottom - y });
      rect.append(shape("title", {}, `${bar.high - bar.low === 1 ? bar.low : `from ${bar.low}`}: ${grouped(bar.count)}`));
      return rect;
    }),
    ...valueTicks(chart).map(([value, place]) => shape("text", { class: "value", x: left + place * (right - left), y: bottom + 15 }, String(value))),
  );
  if (lengthLabel) {
    svg.append(
      shape("path", { class: "lengths", d: dots.join(""), "stroke-width": Math.max(2, Math.min(pitch, 6)) }),
      ...ticks(0, longest, 4, 1).map((bits) => shape("text", { class: "bits", x: right + 6, y: heightOf(bits / longest) + 4 }, String(bits))),
    );
  }
  part("legend").replaceChildren(make("span", "counts", `pixels by ${chart.valueLabel}`), lengthLabel ? make("span", "lengths", lengthLabel) : "");
  part("summary").textContent = chart.summary.join(" · ");
}

/** Marks the bar that counts a value. @param {?number} value */
export function markBar(value) {
  svg.querySelector(".marked")?.classList.remove("marked");
  const bars = shown?.bars ?? [];
  const last = bars.length - 1;
  const index = value === null ? -1 : bars.findIndex(({ low, high }, i) => value >= low && (value < high || (i === last && value === high && shown?.binned)));
  const pitch = (right - left) / Math.max(bars.length, 1);
  const width = index < 0 ? 0 : 5;
  svg.querySelectorAll(".bar")[index]?.classList.add("marked");
  svg.querySelector("#chart-mark")?.setAttribute("x", String(left + (index + 0.5) * pitch - width / 2));
  svg.querySelector("#chart-mark")?.setAttribute("width", String(width));
}
