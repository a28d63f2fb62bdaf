import { unpacked } from "./packed.js";

/** @import { Answer, Chosen, Operations, Question } from "./protocol.js" */

/** What a request fails with when its engine is stopped. */
export class Stopped extends Error {}

/** @type {Partial<Record<keyof Operations, Question["output"]>>} what comes with a reply */
const outputs = { paint: "pixels", encode: "file", decode: "file", png: "file" };

const program = (async () => {
  const [wasm, script] = await Promise.all([
    WebAssembly.compileStreaming(unpacked("viewer.wasm", "application/wasm")),
    unpacked("worker.js", "text/javascript").blob(),
  ]);
  return { wasm, address: URL.createObjectURL(script) };
})();

/** A worker that answers requests in turn. Each kind of long work has its own, and so holds up no other. */
export class Engine {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** @type {Set<(reason: Error) => void>} */
  #waiting = new Set();

  get busy() {
    return this.#waiting.size > 0;
  }

  /**
   * @template {keyof Operations} Op
   * @param {Op} op
   * @param {?Chosen} chosen
   * @param {Operations[Op][0]} fields
   * @param {(fraction: number) => void} [onProgress]
   * @returns {Promise<Operations[Op][1]>}
   */
  ask(op, chosen, fields, onProgress) {
    const request = JSON.stringify({ op, ...fields });
    const before = this.#queue;
    /** @type {Promise<Operations[Op][1]>} */
    const reply = new Promise((resolve, reject) => {
      this.#waiting.add(reject);
      const send = async () => {
        const [{ wasm, address }] = await Promise.all([program, before]);
        if (!this.#waiting.has(reject)) {
          return;
        }
        const worker = (this.#worker ??= new Worker(address));
        worker.onerror = (event) => this.stop(new Error(event.message || "the browser could not start a worker"));
        /** @param {MessageEvent<Answer>} event */
        worker.onmessage = ({ data }) => {
          if ("progress" in data) {
            onProgress?.(data.progress);
          } else if ("crash" in data) {
            this.stop(new Error(chosen ? `${chosen.file.name}: ${data.crash}` : data.crash));
          } else if ("error" in data) {
            this.#waiting.delete(reject);
            reject(new Error(data.error));
          } else {
            this.#waiting.delete(reject);
            resolve(/** @type {Operations[Op][1]} */ (data.reply));
          }
        };
        worker.postMessage(/** @satisfies {Question} */ ({ wasm, chosen, request, output: outputs[op] }));
      };
      send().catch((error) => this.stop(error));
    });
    this.#queue = reply.catch(() => {});
    return reply;
  }

  /** Ends the worker, which frees its memory and fails its requests. The next request starts another. */
  stop(reason = /** @type {Error} */ (new Stopped())) {
    if (this.#worker) {
      this.#worker.onmessage = null;
      this.#worker.terminate();
    }
    this.#worker = undefined;
    this.#waiting.forEach((reject) => reject(reason));
    this.#waiting.clear();
  }

  /** Is stop, but spares an idle worker and what it has in memory. */
  interrupt() {
    if (this.busy) {
      this.stop();
    }
  }
}

/**
 * Returns a function that starts the work. Calls that come while it runs start it once more, afterwards.
 * @param {() => Promise<void>} work
 * @param {(error: Error) => void} onError
 */
export function coalesced(work, onError) {
  let running = false;
  let again = false;
  return async () => {
    again = true;
    while (again && !running) {
      [again, running] = [false, true];
      await work().catch((error) => error instanceof Stopped || onError(error));
      running = false;
    }
  };
}
