// Opening a file, turning its pages, and what is said of them.

import { Activity } from "./activity.js";
import { showBlocks, textBlocks } from "./blocks.js";
import { grouped, input, part } from "./dom.js";
import { Engine, Stopped, coalesced } from "./engine.js";
import { anchorWindow } from "./levels.js";
import { showPicture, stageActivity } from "./stage.js";
import { set, state, watch } from "./state.js";
import { clamp } from "./viewport.js";

/** @import { OpenFile } from "./protocol.js" */

/** Above this size, the headers of all pages are read only on request. */
const promptFactsBytes = 64 << 20;

const engine = new Engine();
/** For what goes through the whole file. */
const surveyor = new Engine();
const surveying = new Activity("survey-activity");

let filesChosen = 0;
let wantedPage = 1;

/** Resolves once the Go side runs, which then has no delay for the first file. */
export const warmedUp = engine.ask("solve", null, { exercise: { text: "a", arity: 2 }, coding: {}, columns: 80 });

/** @param {File} file */
export async function openFile(file) {
  const chosen = { id: ++filesChosen, file };
  if (state.file) {
    engine.interrupt();
    set("file", null);
  }
  const opened = await engine.ask("open", chosen, {});
  if (chosen.id === filesChosen) {
    set("file", { ...chosen, ...opened });
  }
}

watch(["file"], async () => {
  const { file } = state;
  surveyor.stop();
  surveying.clear();
  stageActivity.clear();
  ["facts", "page-facts", "warnings"].forEach((id) => part(id).replaceChildren());
  set("point", null);
  set("page", null);
  showPages();
  if (file) {
    wantedPage = 1;
    await loadPage();
  }
});

const loadPage = coalesced(async () => {
  const [file, number] = [state.file, wantedPage];
  if (!file) {
    return;
  }
  await stageActivity.run(file.pages > 1 ? `Reading page ${number}` : "Reading", async (onProgress) => {
    const page = await engine.ask("page", file, { page: number }, onProgress).catch((error) => {
      if (!(error instanceof Stopped)) {
        set("page", null);
        survey(file);
      }
      throw error;
    });
    set("page", { ...page, number });
    // This waits its turn behind the first pixels, which a slider on the move would else never let through.
    await engine.ask("value", file, { page: number, x: 0, y: 0 });
    survey(file);
  });
}, (error) => stageActivity.fail(error));

/** @type {?OpenFile} */
let surveyed = null;

/** Counts the pages if the file has no index, and reads the facts of a .hfi file. @param {OpenFile} file */
function survey(file) {
  if (file === surveyed || file !== state.file) {
    return;
  }
  surveyed = file;
  const withFacts = file.isHFI && file.file.size <= promptFactsBytes;
  /** @param {Engine} reader @param {(fraction: number) => void} onProgress */
  const readFacts = async (reader, onProgress) => {
    showBlocks(part("facts"), await reader.ask("facts", file, {}, onProgress));
    part("page-facts").hidden = true;
  };
  const stop = () => surveyor.stop();
  void surveying.run("Going through the file", async (onProgress) => {
    if (!file.pages && state.page) {
      const first = await engine.ask("count", file, { page: 2 });
      const { pages, warnings } = first.more ? await surveyor.ask("count", file, {}, onProgress) : first;
      file.pages = pages;
      showPages();
      showBlocks(part("warnings"), textBlocks("warning", warnings));
    }
    if (withFacts) {
      await readFacts(file.pages === 1 ? engine : surveyor, onProgress);
    } else if (file.isHFI) {
      surveying.offer("This is a large file.", "Read the facts of all pages", () => surveying.run("Reading headers", (tell) => readFacts(surveyor, tell), stop));
    }
    surveyor.stop();
  }, stop);
}

function showPages() {
  const { file } = state;
  const pages = file?.pages ?? 0;
  part("pages").hidden = pages < 2;
  part("page-count").textContent = `of ${grouped(pages)}`;
  for (const control of [input("page-slider"), input("page-number")]) {
    control.max = String(Math.max(pages, 1));
    control.valueAsNumber = state.page ? wantedPage : 1;
  }
  part("page-facts").hidden = part("facts").hasChildNodes();
}

/** @param {number} number */
function turnTo(number) {
  wantedPage = clamp(Math.round(number) || 1, 1, state.file?.pages || 1);
  input("page-slider").valueAsNumber = input("page-number").valueAsNumber = wantedPage;
  if (wantedPage !== state.page?.number || engine.busy) {
    void loadPage();
  }
}

input("page-slider").oninput = () => turnTo(input("page-slider").valueAsNumber);
input("page-number").onchange = () => turnTo(input("page-number").valueAsNumber);

part("canvas").addEventListener("keydown", (event) => {
  const number = { PageUp: wantedPage - 1, PageDown: wantedPage + 1, Home: 1, End: Infinity }[event.key];
  if (number !== undefined) {
    event.preventDefault();
    turnTo(number);
  }
});

part("window-full").onclick = () => {
  const { file, page } = state;
  if (page) {
    void stageActivity.run("Finding the extremes", async () => anchorWindow(await engine.ask("extremes", file, { page: page.number })));
  }
};

watch(["page"], () => {
  const { page, point } = state;
  showBlocks(part("page-facts"), page?.facts ?? []);
  if (!page) {
    showPicture(null, null);
  }
  set("point", page && point && point.x < page.width && point.y < page.height ? point : null);
});

// Each new page sets the window.
watch(["window"], () => {
  const { file, page, window } = state;
  showPicture(page, page && ((region) => engine.ask("paint", file, { page: page.number, region, window })));
});

watch(["point"], coalesced(async () => {
  const { file, page, point } = state;
  const value = page && point && (await engine.ask("value", file, { page: page.number, ...point }));
  part("place").textContent = point ? `x ${point.x}  y ${point.y}` : "";
  part("value").textContent = value ?? "";
}, (error) => stageActivity.fail(error)));
