import { Activity } from "./activity.js";
import { showBlocks, textBlocks } from "./blocks.js";
import { grouped, make, part } from "./dom.js";
import { Engine } from "./engine.js";
import { state, watch } from "./state.js";

/** @import { OpenFile, Saved } from "./protocol.js" */

const [converter, converting] = [new Engine(), new Activity("convert-activity")];
const [pngWriter, writingPNG] = [new Engine(), new Activity("png-activity")];

let encodingStarted = false;

/** @param {Saved} saved */
function download({ name, blob }) {
  const link = make("a", "");
  link.download = name;
  link.href = URL.createObjectURL(blob);
  link.click();
  const longAfterItStarts = 60_000;
  setTimeout(() => URL.revokeObjectURL(link.href), longAfterItStarts);
}

/** @param {string} id @param {Saved} saved */
function showRemarks(id, { warnings, notes }) {
  showBlocks(part(id), [...textBlocks("warning", warnings), ...textBlocks("note", notes)]);
}

/** Shows the sizes side by side. @param {OpenFile} file @param {Saved} saved */
function showSizes(file, saved) {
  const [before, after] = [file.file.size, saved.blob.size];
  /** @param {string} name @param {number} size */
  const row = (name, size) => {
    const bar = make("div", "size-bar");
    bar.style.width = `${(100 * size) / Math.max(before, after)}%`;
    return make("div", "size", make("span", "name", name), make("span", "bytes", `${grouped(size)} bytes`), bar);
  };
  const change = `${Math.abs(100 - (100 * after) / before).toFixed(1)}% ${after > before ? "larger" : "smaller"}`;
  const summary = file.isHFI ? [] : [change, saved.bitsPerPixel ? `${saved.bitsPerPixel.toFixed(2)} bits/pixel` : ""];
  part("sizes").replaceChildren(row(file.name, before), row(saved.name, after), make("p", "", [...summary, saved.grade].filter(Boolean).join(", ")));
  showRemarks("convert-remarks", saved);
}

/** @param {"encode" | "decode"} op @param {(saved: Saved) => void} use */
function convert(op, use) {
  const { file } = state;
  if (file) {
    converter.interrupt();
    void converting.run(op === "encode" ? "Encoding" : "Decoding", async (onProgress) => {
      const saved = await converter.ask(op, file, { pages: file.pages }, onProgress);
      showSizes(file, saved);
      use(saved);
    }, () => converter.stop());
  }
}

/** @param {boolean} asShown */
function savePNG(asShown) {
  const { file, page, window } = state;
  if (file && page) {
    pngWriter.interrupt();
    void writingPNG.run("Writing the PNG", async (onProgress) => {
      const saved = await pngWriter.ask("png", file, { page: page.number, pages: file.pages, window: asShown ? window : undefined }, onProgress);
      showRemarks("png-remarks", saved);
      download(saved);
    }, () => pngWriter.stop());
  }
}

part("save-original").onclick = () => convert("decode", download);
part("save-png").onclick = () => savePNG(false);
part("save-shown").onclick = () => savePNG(true);

watch(["file"], () => {
  const { file } = state;
  [converter, pngWriter].forEach((engine) => engine.stop());
  [converting, writingPNG].forEach((activity) => activity.clear());
  ["sizes", "convert-remarks", "png-remarks"].forEach((id) => part(id).replaceChildren());
  part("convert-title").textContent = file?.isHFI ? "The original file" : "As a .hfi file";
  part("save-original").textContent = file?.exact ? "Save the original" : "Save the decoded image";
  part("save-original").hidden = !file?.isHFI;
  part("pixels-only").hidden = !file?.isHFI || file.exact;
  part("save-hfi").hidden = true;
  encodingStarted = false;
});

watch(["file", "tab"], () => {
  if (state.tab === "save" && state.file && !state.file.isHFI && !encodingStarted) {
    encodingStarted = true;
    convert("encode", (saved) => {
      part("save-hfi").hidden = false;
      part("save-hfi").onclick = () => download(saved);
    });
  }
});

watch(["page"], () => {
  part("png").hidden = !state.page;
  part("save-png").hidden = !state.page?.fitsPNG;
  part("no-png").hidden = Boolean(state.page?.fitsPNG);
});
