// What hist shows of the page, tied to the pixel that is pointed at.

import { Activity } from "./activity.js";
import { gridRow, showBlocks } from "./blocks.js";
import { markBar, showChart } from "./chart.js";
import { fieldOf, readForm } from "./coding.js";
import { byId, columnsOf, part, showSVG } from "./dom.js";
import { Engine, coalesced } from "./engine.js";
import { coverPicture } from "./stage.js";
import { state, watch } from "./state.js";

/** @import { Analysed, CodeTable, Lesson } from "./protocol.js" */

const [engine, activity] = [new Engine(), new Activity("learn-activity")];
const form = byId("learn-form", HTMLFormElement);
const views = byId("views", HTMLFormElement);

/** The last question asked, to tell whether anything has changed. */
let asked = "";
/** @type {?(Analysed & {lesson: Lesson})} */
let analysed = null;
/** @type {?CodeTable} */
let table = null;

function analyse() {
  const { file, page } = state;
  const lesson = page && { page: page.number, coding: readForm(form).coding };
  const question = JSON.stringify([file?.id, lesson]);
  if (question !== asked) {
    [asked, analysed] = ["", null];
    engine.interrupt();
    activity.clear();
    part("lesson").classList.add("stale");
  }
  if (lesson && state.tab === "learn" && !asked) {
    asked = question;
    void activity.run("Building the code", async (onProgress) => {
      analysed = { lesson, ...(await engine.ask("analyse", file, { ...lesson, columns: columnsOf(part("panels")) }, onProgress)) };
      showChart(analysed.chart);
      showTable(analysed.table);
      showBlocks(part("learn-report"), analysed.report);
      part("lesson").classList.remove("stale");
      showView();
      await markPixel();
    }, () => engine.stop());
  }
  showView();
}

/** @param {?CodeTable} shown */
function showTable(shown) {
  table = shown;
  showBlocks(part("code-table"), shown?.blocks ?? []);
}

/** Puts the picture, its residuals or the code tree on the stage. */
function showView() {
  const { file, page, tab } = state;
  views.hidden = tab !== "learn" || !page;
  const view = views.hidden ? "picture" : fieldOf(views, "view").value;
  const { lesson, residuals: window } = analysed ?? {};
  coverPicture(view === "residuals" && lesson && window ? (region) => engine.ask("paint", file, { ...lesson, region, window, residuals: true }) : null);
  part("tree-view").hidden = view !== "tree";
  part("view-note").textContent = view === "residuals" && lesson ? (window ? `Gray is 0, black ${window.low}, white +${window.high}` : "There are no residuals for this coder or these samples.") : "";
  showSVG(byId("tree", HTMLImageElement), "");
  if (view === "tree") {
    void showTree();
  }
}

const showTree = coalesced(async () => {
  const current = analysed;
  const svg = current && (await engine.ask("tree", state.file, current.lesson));
  if (current && current === analysed && !part("tree-view").hidden) {
    showSVG(byId("tree", HTMLImageElement), svg ?? "");
    part("view-note").textContent = svg ? "" : "There is no one tree for this coder or these samples.";
  }
}, (error) => activity.fail(error));

const markPixel = coalesced(async () => {
  const [current, { file, point }] = [analysed, state];
  const pointed = current && point && state.tab === "learn" ? await engine.ask("point", file, { ...current.lesson, ...point, context: table?.context ?? "" }) : null;
  if (current !== analysed) {
    return;
  }
  if (pointed?.table) {
    showTable(pointed.table);
  }
  part("pointed").textContent = pointed?.text ?? "";
  markBar(pointed?.value ?? null);
  markRow(pointed?.row ?? null);
}, (error) => activity.fail(error));

/** Marks a row of the code table, and adds it for the moment if it is too rare to be there. @param {?string[]} cells */
function markRow(cells) {
  const [grid, body] = [part("code-table").querySelector(".grid"), part("code-table").querySelector("tbody")];
  body?.querySelector(".rare")?.remove();
  body?.querySelector(".marked")?.classList.remove("marked");
  if (!cells || !grid || !body) {
    return;
  }
  let row = [...body.rows].find((candidate) => cells.every((cell, i) => candidate.cells[i].textContent === cell));
  if (!row) {
    row = body.appendChild(gridRow(cells, table?.blocks.find((block) => block.columns)?.columns ?? []));
    row.classList.add("rare");
  }
  row.classList.add("marked");
  grid.scrollTop = row.offsetTop - grid.clientHeight / 2;
}

form.onchange = analyse;
views.onchange = () => {
  if (fieldOf(views, "view").value === "residuals" && fieldOf(form, "predictor").value === "none") {
    fieldOf(form, "predictor").value = "med";
  }
  analyse();
};

watch(["file"], () => {
  engine.stop();
  views.reset();
  showChart(null);
  showTable(null);
  part("learn-report").replaceChildren();
});
watch(["page", "tab"], analyse);
watch(["point"], markPixel);
