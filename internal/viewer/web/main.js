// The three screens, the tabs, and the ways in which a file arrives.

import { Activity } from "./activity.js";
import "./compare.js";
import { grouped, input, part } from "./dom.js";
import { Stopped } from "./engine.js";
import { solve } from "./exercise.js";
import "./gestures.js";
import "./learn.js";
import { openFile, warmedUp } from "./look.js";
import { unpacked } from "./packed.js";
import "./save.js";
import { canvas, fitCanvas } from "./stage.js";
import { set, state, watch } from "./state.js";

const opening = new Activity("open-activity");

/** @param {"start" | "viewer" | "exercise"} shown */
function showScreen(shown) {
  ["start", "viewer", "exercise"].forEach((id) => (part(id).hidden = id !== shown));
  part("file").hidden = !state.file;
}

/** @param {File | Promise<File>} file */
function open(file) {
  void opening.run("Opening", async () => {
    await openFile(await file).catch((error) => {
      if (!(error instanceof Stopped)) {
        showScreen("start");
      }
      throw error;
    });
  });
}

watch(["file"], () => {
  const { file } = state;
  document.title = file ? `${file.name} – imghuff` : "imghuff";
  if (file) {
    part("file-name").textContent = file.name;
    part("file-size").textContent = `${grouped(file.file.size)} bytes`;
    showScreen("viewer");
    fitCanvas();
    canvas.focus(/** @type {FocusOptions} */ ({ preventScroll: true, focusVisible: false }));
  }
});

/** @param {string} selector @param {(button: HTMLButtonElement) => void} act */
function onEach(selector, act) {
  for (const button of document.querySelectorAll("button")) {
    if (button.matches(selector)) {
      button.onclick = () => act(button);
    }
  }
}

onEach(".pick", () => input("picker").click());
onEach("#home", () => showScreen("start"));
onEach("#file", () => showScreen("viewer"));
onEach("[data-sample]", ({ dataset: { sample = "" } }) => open(unpacked(sample).blob().then((blob) => new File([blob], sample))));
onEach(".to-exercise", () => {
  opening.clear();
  showScreen("exercise");
  solve();
});

input("picker").onchange = () => {
  const file = input("picker").files?.[0];
  if (file) {
    open(file);
  }
  input("picker").value = ""; // so that the same file can be picked again
};

document.ondragover = document.ondrop = document.ondragleave = (event) => {
  if (event.dataTransfer?.types.includes("Files")) {
    event.preventDefault();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop" && event.dataTransfer.files.length > 0) {
      open(event.dataTransfer.files[0]);
    }
  }
};
document.onsubmit = (event) => event.preventDefault();

const tabs = ["look", "save", "learn", "compare"];

tabs.forEach((tab, i) => {
  part(`${tab}-tab`).onclick = () => set("tab", tab);
  part(`${tab}-tab`).onkeydown = ({ key }) => {
    const next = { ArrowLeft: tabs.at(i - 1), ArrowRight: tabs[(i + 1) % tabs.length] }[key];
    if (next) {
      part(`${next}-tab`).focus();
      set("tab", next);
    }
  };
});

watch(["tab"], () => {
  for (const tab of tabs) {
    part(tab).hidden = tab !== state.tab;
    part(`${tab}-tab`).ariaSelected = String(tab === state.tab);
    part(`${tab}-tab`).tabIndex = tab === state.tab ? 0 : -1;
  }
});

warmedUp.then(
  () => (document.body.dataset.ready = ""),
  (error) => state.file ?? opening.fail(new Error(`This browser cannot run the viewer: ${error.message}`)),
);
