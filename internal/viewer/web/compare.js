import { Activity } from "./activity.js";
import { showBlocks } from "./blocks.js";
import { part } from "./dom.js";
import { Engine } from "./engine.js";
import { state, watch } from "./state.js";

const [engine, activity] = [new Engine(), new Activity("compare-activity")];

/** @type {typeof state.page} */
let compared = null;

watch(["page", "tab"], () => {
  const { file, page, tab } = state;
  if (page !== compared) {
    compared = null;
    engine.stop();
    activity.clear();
    part("comparison").replaceChildren();
  }
  if (page && !compared && tab === "compare") {
    compared = page;
    void activity.run("Trying every coder", async (onProgress) => {
      showBlocks(part("comparison"), await engine.ask("compare", file, { page: page.number }, onProgress));
      engine.stop();
    }, () => engine.stop());
  }
});
