import { make } from "./dom.js";

/** @import { Block } from "./protocol.js" */

/**
 * Lays out the parts of a report.
 * @param {HTMLElement} host
 * @param {Block[]} blocks
 */
export function showBlocks(host, blocks) {
  host.replaceChildren(...blocks.map(elementOf));
}

/** @param {string} kind @param {string[]} texts @returns {Block[]} */
export const textBlocks = (kind, texts) => texts.map((text) => ({ kind, text }));

/** @param {string[]} cells @param {NonNullable<Block["columns"]>} columns */
export function gridRow(cells, columns) {
  if (cells.length === 1) {
    const heading = make("th", "group", cells[0]);
    heading.colSpan = columns.length;
    return make("tr", "", heading);
  }
  return make("tr", "", ...cells.map((cell, i) => make("td", columns[i].text ? "text" : "", cell)));
}

/** @param {Block} block */
function elementOf({ kind, text = "", columns = [], rows = [] }) {
  switch (kind) {
    case "heading":
      return make("h3", "", text);
    case "lines":
      return make("pre", "", text);
    case "facts":
      return make("dl", kind, ...rows.flatMap(([name, value]) => [make("dt", "", name), make("dd", "", value)]));
    case "figures":
      return make("dl", kind, ...rows.flatMap(([name, value, remark]) => [make("dt", "", name), make("dd", "value", value), make("dd", "", remark)]));
    case "grid": {
      const head = make("thead", "", make("tr", "", ...columns.map((column) => make("th", column.text ? "text" : "", column.title))));
      const grid = make("div", kind, make("table", "", head, make("tbody", "", ...rows.map((cells) => gridRow(cells, columns)))));
      grid.tabIndex = 0; // so that keys can scroll it
      return grid;
    }
    default:
      return make("p", kind, text);
  }
}
