// Runs the Go side, whose other half is ../wasm/main.go. The builder puts Go's wasm_exec.js in front of this.

/** @import { Answer, Chosen, Question } from "./protocol.js" */

const progressMilliseconds = 50;

/** @type {Promise<void> | undefined} */
let started;

/** @param {Answer} answer @param {Transferable[]} transfer */
const send = (answer, transfer = []) => postMessage(answer, transfer);

/** @param {WebAssembly.Module} wasm */
async function start(wasm) {
  const go = new Go();
  const instance = await WebAssembly.instantiate(wasm, go.importObject);
  go.run(instance).then(() => send({ crash: "the work stopped, most likely for want of memory; the imghuff command can take larger files" }));
}

/** @param {Chosen} chosen */
function readable({ id, file }) {
  /** @param {number} from @param {number} to */
  const read = (from, to) => {
    try {
      return new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(from, to)));
    } catch {
      return null;
    }
  };
  return { id, name: file.name, size: file.size, read };
}

/** @param {MessageEvent<Question>} event */
onmessage = async ({ data: { wasm, chosen, request, output } }) => {
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const pixels = [];
  /** @type {Blob[]} which the browser may move to disk */
  let pieces = [];
  let lastProgress = performance.now();
  const call = {
    request,
    file: chosen && readable(chosen),
    /** @param {Uint8Array<ArrayBuffer>} bytes */
    write: (bytes) => (output === "pixels" ? pixels.push(bytes) : pieces.push(new Blob([bytes]))),
    /** @param {Uint8Array<ArrayBuffer>} bytes @param {number} at */
    replace(bytes, at) {
      const all = new Blob(pieces);
      pieces = [all.slice(0, at), new Blob([bytes]), all.slice(at + bytes.length)];
    },
    /** @param {number} progress */
    progress(progress) {
      if (performance.now() - lastProgress >= progressMilliseconds) {
        lastProgress = performance.now();
        send({ progress });
      }
    },
    /** @param {string} error */
    fail: (error) => send({ error }),
    /** @param {string} json */
    reply(json) {
      const reply = JSON.parse(json);
      if (output === "pixels") {
        reply.pixels = pixels[0];
      } else if (output === "file") {
        reply.blob = new Blob(pieces, { type: "application/octet-stream" });
      }
      send({ reply }, pixels.map((bytes) => bytes.buffer));
    },
  };
  try {
    await (started ??= start(wasm));
    imghuffAnswer(call);
  } catch (error) {
    send({ crash: String(error) });
  }
};
