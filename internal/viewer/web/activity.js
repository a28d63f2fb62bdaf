import { make, part } from "./dom.js";
import { Stopped } from "./engine.js";

/** A place on the page that shows how some work gets on, or why it has failed. */
export class Activity {
  #host;
  #runs = 0;

  /** @param {string} id */
  constructor(id) {
    this.#host = part(id);
  }

  /**
   * Does the work, and shows its error if it has one. A later run takes the place over.
   * @param {string} label
   * @param {(onProgress: (fraction: number) => void) => Promise<void>} work
   * @param {() => void} [stop] lets the user end the work
   */
  async run(label, work, stop) {
    const run = ++this.#runs;
    const bar = make("progress", "");
    bar.ariaLabel = label;
    const cancel = () => {
      stop?.();
      this.offer("Stopped.", "Start again", () => this.run(label, work, stop));
    };
    this.#host.replaceChildren(make("div", "working", make("span", "", label), bar, stop ? button("Stop", cancel) : ""));
    try {
      await work((fraction) => (bar.value = fraction));
    } catch (error) {
      if (run === this.#runs && error instanceof Error && !(error instanceof Stopped)) {
        this.fail(error);
      }
    }
    if (run === this.#runs) {
      this.clear();
    }
  }

  /** @param {Error} error */
  fail(error) {
    const message = make("p", "error", error.message);
    message.role = "alert";
    this.clear();
    this.#host.append(message);
  }

  /** @param {string} text @param {string} action @param {() => void} act */
  offer(text, action, act) {
    this.clear();
    this.#host.append(make("div", "offer", make("span", "", text), button(action, act)));
  }

  clear() {
    this.#runs++;
    this.#host.replaceChildren();
  }
}

/** @param {string} text @param {() => void} act */
function button(text, act) {
  const element = make("button", "", text);
  element.onclick = act;
  return element;
}
