/** @import { Coding } from "./protocol.js" */

/**
 * Reads the fields of a form that are in view, after hiding those that do not
 * apply. A label's data-coders attribute lists the coders that its field is for.
 * @param {HTMLFormElement} form
 */
export function readForm(form) {
  const coder = String(new FormData(form).get("coder") ?? "");
  /** @type {Record<string, string | number | boolean>} */
  const values = {};
  for (const label of form.querySelectorAll("label")) {
    const field = /** @type {HTMLInputElement} */ (label.control);
    label.hidden = label.dataset.coders?.split(" ").includes(coder) === false;
    if (!label.hidden && field.value !== "") {
      values[field.name] = field.type === "checkbox" ? field.checked : field.type === "number" ? Math.trunc(field.valueAsNumber) : field.value;
    }
  }
  const { predictor, order, block, bits, golombM, coder: name, ...others } = values;
  return { coding: /** @type {Coding} */ ({ coder: name, predictor, order, block, bits, golombM }), others };
}

/** @param {HTMLFormElement} form @param {string} name */
export const fieldOf = (form, name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
