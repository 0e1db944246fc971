/** Marking lines of the source: drag over them, or choose the first and then the last. */

import { find } from "../dom.js";
import { format, gettext, ngettext } from "../i18n.js";

/** @import { Address } from "./types" */

export class Marking {
  /** Where it began and where it has reached. @type {[Address, Address] | null} */
  #ends = null;
  #bar = find("#marking", HTMLElement);

  /** @param {HTMLElement} pane @param {(id: number) => void} onReference When a marked reference is clicked. */
  constructor(pane, onReference) {
    this.pane = pane;
    /** @type {Address | null} */
    let pressed = null;
    pane.addEventListener("pointerdown", (event) => {
      pressed = event.pointerType === "mouse" && event.button === 0 ? addressOf(event.target) : null;
    });
    pane.addEventListener("pointerover", (event) => {
      const reached = event.buttons === 1 && addressOf(event.target);
      if (pressed && reached && (this.#ends || compare(pressed, reached))) this.#mark(pressed, reached);
    });
    // A drag over several lines ends in a click on their sheet, which has no address.
    pane.addEventListener("click", ({ target, shiftKey }) => {
      const address = addressOf(target);
      const id = target instanceof Element && target.closest(".printed")?.getAttribute("data-id");
      if (!address) return;
      if (id && !(shiftKey && this.#ends)) {
        this.clear();
        onReference(Number(id));
      } else if (this.#ends?.every((end) => !compare(end, address))) {
        this.clear();
      } else {
        this.#mark(this.#ends?.[0] ?? address, address);
      }
    });
  }

  get stretch() {
    if (!this.#ends) return null;
    const [first, last] = [...this.#ends].sort(compare);
    return { first, last };
  }

  clear() {
    this.#ends = null;
    this.draw();
  }

  draw() {
    const { stretch } = this;
    let count = 0;
    for (const line of this.pane.querySelectorAll(".line")) {
      const address = stretch && addressOf(line);
      const isMarked = Boolean(address && compare(stretch.first, address) <= 0 && compare(address, stretch.last) <= 0);
      count += Number(line.classList.toggle("marked", isMarked));
    }
    this.#bar.hidden = !stretch;
    const { first, last } = stretch ?? {};
    const isWholeInView = [first, last].every((end) => this.pane.querySelector(`[data-part="${end?.part}"] .line`));
    find("#marked-count", HTMLElement).textContent = isWholeInView
      ? format(ngettext("%(count)s line marked", "%(count)s lines marked", count), { count })
      : gettext("A stretch is marked");
  }

  /** @param {Address} start @param {Address} end */
  #mark(start, end) {
    this.#ends = [start, end];
    this.draw();
  }
}

/** @param {EventTarget | null} target @returns {Address | null} */
function addressOf(target) {
  const line = target instanceof Element && target.closest(".line");
  if (!line) return null;
  return { part: Number(line.closest(".sheet")?.getAttribute("data-part")), line: Number(line.getAttribute("data-line")) };
}

/** @param {Address} one @param {Address} other */
function compare(one, other) {
  return one.part - other.part || one.line - other.line;
}
