/** The source's pane. A part is fetched when it comes near the screen, and dropped when it is far. */

import { element } from "../dom.js";
import { gettext } from "../i18n.js";
import { toast } from "../toasts.js";
import { awaitJob, call } from "./requests.js";
import { blankSheet, cover, fillSheet, partOf, placeOf, reveal } from "./sheet.js";

/** @import { Layout, Source } from "./types" */

/** So that dragging the scroll bar past pages does not have each one drawn. */
const SETTLE_MS = 80;

export class Viewer extends EventTarget {
  /** @type {Map<number, Promise<void>>} */
  #loads = new Map();
  /** @type {Set<number>} */
  #near = new Set();
  /** @type {number | null} */
  #chosen = null;
  #timer = 0;
  #journey = 0;

  /** It sends `drawn` after each part. @param {HTMLElement} pane @param {Layout} layout @param {string} api */
  constructor(pane, layout, api) {
    super();
    this.pane = pane;
    this.layout = layout;
    this.api = api;
    this.sheets = Array.from({ length: layout.parts }, (_, index) => blankSheet(layout, index + 1));
    pane.replaceChildren(...this.sheets);
    pane.dataset.unit = layout.unit ?? "";
    const observer = new IntersectionObserver((changes) => this.#passed(changes), {
      root: pane,
      rootMargin: "60% 0px",
    });
    for (const sheet of this.sheets) observer.observe(sheet);
  }

  /** The part that is in the upper half of the pane. */
  get current() {
    const { top, height } = this.pane.getBoundingClientRect();
    const index = this.sheets.findIndex((sheet) => sheet.getBoundingClientRect().bottom > top + height * 0.4);
    return index < 0 ? this.sheets.length : index + 1;
  }

  /** Pick out a reference and, given its source, go to it. @param {number} id @param {Source} [source] */
  async choose(id, source) {
    this.#chosen = id;
    this.#showChoice();
    const sheet = source && (await this.#open(source));
    if (sheet) reveal(this.pane, sheet.querySelector(`[data-id="${id}"]`) ?? this.#lineAt(sheet, source) ?? sheet);
  }

  /** Go to a place that a warning or a finding names, and point at it. @param {Source} source */
  async point(source) {
    const sheet = await this.#open(source);
    if (!sheet) return;
    const box = source.boxes?.[0];
    const spot = box ? sheet.appendChild(cover(element("div.spot"), box, this.layout, box.page)) : null;
    const target = spot ?? this.#lineAt(sheet, source) ?? sheet;
    for (const old of this.pane.querySelectorAll(".pointed")) {
      if (old.matches(".spot")) old.remove();
      old.classList.remove("pointed");
    }
    target.classList.add("pointed");
    reveal(this.pane, target, { always: true });
  }

  /** After the list has changed. */
  async refresh() {
    this.#loads.clear();
    await Promise.all([...this.#near].map((number) => this.#load(number)));
  }

  /** The sheet of a place, once it is drawn; null if another place has been asked for since. @param {Source} source */
  async #open(source) {
    const place = placeOf(this.layout, source);
    if (!place) return null;
    const [number, journey] = [partOf(this.layout, place), ++this.#journey];
    const sheet = this.sheets[number - 1];
    if (!this.#near.has(number)) reveal(this.pane, sheet);
    // Paragraphs have no known height, so those above must be there before we scroll.
    const above = this.layout.unit !== "page" && number > 1 && this.#load(number - 1);
    await Promise.all([this.#load(number), above]);
    return journey === this.#journey ? sheet : null;
  }

  /** @param {HTMLElement} sheet @param {Source} source */
  #lineAt(sheet, source) {
    const place = placeOf(this.layout, source) ?? 0;
    const lines = /** @type {HTMLElement[]} */ ([...sheet.querySelectorAll("[data-place]")]);
    return lines.find((line) => Number(line.dataset.place) >= place);
  }

  /** @param {IntersectionObserverEntry[]} changes */
  #passed(changes) {
    for (const { target, isIntersecting } of changes) {
      const number = Number(target.getAttribute("data-part"));
      if (isIntersecting) this.#near.add(number);
      else if (this.#near.delete(number) && this.layout.unit === "page" && this.#loads.delete(number)) {
        target.replaceChildren();
      }
    }
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#near.forEach((number) => this.#load(number)), SETTLE_MS);
  }

  /** @param {number} number */
  #load(number) {
    const loading = this.#loads.get(number) ?? this.#draw(number);
    this.#loads.set(number, loading);
    return loading;
  }

  /** @param {number} number */
  async #draw(number) {
    const sheet = this.sheets[number - 1];
    try {
      const part = await call(`${this.api}/parts/${number}`);
      sheet.querySelector(".failed, .button")?.remove();
      fillSheet(sheet, this.layout, part, this.api);
      sheet.classList.add("filled");
      if (!part.is_read) sheet.append(this.#readButton(number));
      sheet.querySelector("img")?.addEventListener("error", () => this.#fail(number), { once: true });
    } catch {
      this.#fail(number);
    }
    this.#showChoice();
    this.dispatchEvent(new Event("drawn"));
  }

  /** For a scanned page that the import passed over. @param {number} number */
  #readButton(number) {
    const button = element("button.button.small", { type: "button" }, gettext("Read this page"));
    button.addEventListener("click", async () => {
      if (button.matches(".htmx-request")) return;
      button.classList.add("htmx-request");
      try {
        const { lines } = await awaitJob(`${this.api}/parts/${number}/read`);
        if (!lines.length) toast(gettext("Nothing could be read on this page."), "info");
      } catch (error) {
        toast(/** @type {Error} */ (error).message, "error");
      }
      await this.#draw(number);
    });
    return button;
  }

  /** @param {number} number */
  #fail(number) {
    const again = element("button.button.small", { type: "button" }, gettext("Try again"));
    again.addEventListener("click", () => this.#load(number));
    this.#loads.delete(number);
    this.sheets[number - 1].replaceChildren(
      element("div.empty.failed", {}, element("p", {}, gettext("This part could not be shown.")), again),
    );
  }

  #showChoice() {
    for (const mark of this.pane.querySelectorAll(".printed")) {
      mark.classList.toggle("chosen", mark.getAttribute("data-id") === String(this.#chosen));
    }
  }
}
