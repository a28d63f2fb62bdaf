// Text reaches the page only as text nodes, so that names and metadata cannot become markup.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${type.name} named ${id}`);
  }
  return found;
}

/** @param {string} id */
export const part = (id) => byId(id, HTMLElement);

/** @param {string} id */
export const input = (id) => byId(id, HTMLInputElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) {
    element.className = className;
  }
  element.append(...children);
  return element;
}

/** @param {number} count */
export const grouped = (count) => count.toLocaleString("en");

/**
 * Returns how many characters of the monospaced font fit across an element.
 * @param {HTMLElement} element
 */
export const columnsOf = (element) => Math.floor((element.clientWidth - 40) / 8);

/**
 * Shows an SVG as an image, in which nothing can run. Without one the image is hidden.
 * @param {HTMLImageElement} image
 * @param {string} svg
 */
export function showSVG(image, svg) {
  URL.revokeObjectURL(image.src);
  image.hidden = !svg;
  if (svg) {
    image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  }
}
