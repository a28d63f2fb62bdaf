// What the code command shows of typed text, weights or a given code.

import { Activity } from "./activity.js";
import { showBlocks } from "./blocks.js";
import { fieldOf, readForm } from "./coding.js";
import { byId, columnsOf, part, showSVG } from "./dom.js";
import { Engine } from "./engine.js";

const [engine, activity] = [new Engine(), new Activity("exercise-activity")];
const form = byId("exercise-form", HTMLFormElement);

/** @type {Record<string, string>} what was last typed for each kind of source */
const typed = {
  text: "abracadabra",
  weights: "a=45, b=13, c=12, d=16, e=9, f=5",
  codewords: "a=0, b=10, c=110, d=111",
  lengths: "a=2, b=1, c=3, d=3",
};

export function solve() {
  const source = fieldOf(form, "source").value;
  const isGiven = source === "codewords" || source === "lengths";
  fieldOf(form, "coder").disabled = isGiven;
  const { coding, others } = readForm(form);
  const { symbols = "", ...flags } = others;
  typed[source] = String(symbols);
  engine.interrupt();
  part("solution").classList.add("stale");
  void activity.run("Building the code", async () => {
    const exercise = { arity: 2, ...flags, [source]: symbols };
    const { report, tree } = await engine.ask("solve", null, { exercise, coding: isGiven ? {} : coding, columns: columnsOf(part("solution")) });
    showBlocks(part("exercise-report"), report);
    showSVG(byId("exercise-tree", HTMLImageElement), tree);
    part("solution").classList.remove("stale");
  }, () => engine.stop());
}

form.addEventListener("input", ({ target }) => {
  if (target === fieldOf(form, "source")) {
    fieldOf(form, "symbols").value = typed[fieldOf(form, "source").value];
  }
  solve();
});
