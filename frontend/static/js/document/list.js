/** The numbered list. The tools under it act on whichever entry is chosen. */

import { element, find } from "../dom.js";
import { format, gettext } from "../i18n.js";
import { call } from "./requests.js";
import { factsOf, reveal } from "./sheet.js";

/** @import { Finding, Row, Setup } from "./types" */

export class List {
  /** @type {Row[]} */
  rows = [];
  /** @type {Row | undefined} */
  chosen;
  count = 0;
  page = 1;
  /** @type {Finding[]} */
  #findings = [];
  #pane = find("#list-pane", HTMLElement);
  #list = find("#entries", HTMLElement);
  #tools = find("#tools", HTMLElement);

  /** @param {Setup} setup */
  constructor(setup) {
    this.setup = setup;
  }

  /** @param {{ page?: number, around?: number }} [which] */
  async load({ page = this.page, around } = {}) {
    const data = await call(`${this.setup.api}/references?page=${page}${around ? `&around=${around}` : ""}`);
    const hadFocus = this.#list.contains(document.activeElement);
    ({ results: this.rows, count: this.count, page: this.page } = data);
    this.#list.replaceChildren(...this.rows.map(item));
    find("#count", HTMLElement).textContent = this.count.toLocaleString(document.documentElement.lang);
    find("#no-entries", HTMLElement).hidden = this.count > 0;
    find("#earlier", HTMLElement).hidden = !data.previous;
    find("#later", HTMLElement).hidden = !data.next;
    this.showFindings(this.#findings);
    this.choose(this.chosen?.id, { focus: hadFocus, scroll: false });
  }

  /** @param {number | undefined} id */
  choose(id, { focus = false, scroll = true } = {}) {
    this.chosen = this.rows.find((row) => row.id === id);
    this.#list.querySelector("[aria-current]")?.removeAttribute("aria-current");
    const entry = this.#list.querySelector(`[data-id="${id}"]`);
    this.#tools.hidden = !entry;
    if (!this.chosen || !(entry instanceof HTMLElement)) return;
    entry.setAttribute("aria-current", "true");
    this.#offerTools(this.chosen);
    if (focus) entry.focus({ preventScroll: true });
    if (scroll) reveal(this.#pane, entry, { margin: 8 });
    history.replaceState(null, "", `#${id}`);
  }

  /** The entry at a position, on whichever page it is. @param {number} position @returns {Promise<Row | undefined>} */
  async at(position) {
    if (position < 1 || position > this.count) return undefined;
    let { rows, page } = this;
    while (rows.length && !rows.some((row) => row.position === position)) {
      page += position < rows[0].position ? -1 : 1;
      const data = await call(`${this.setup.api}/references?page=${page}`);
      rows = data.page === page ? data.results : [];
    }
    return rows.find((row) => row.position === position);
  }

  /** @param {Finding[]} findings */
  showFindings(findings) {
    this.#findings = findings;
    for (const old of this.#list.querySelectorAll(".fault")) old.remove();
    for (const { reference_id: id, message } of findings) {
      this.#list.querySelector(`[data-id="${id}"] .about`)?.append(element("span.fault", {}, message));
    }
  }

  /** @param {Row} row */
  #offerTools({ id, position, status, can_change: canChange }) {
    find("a", HTMLAnchorElement, this.#tools).href = `${this.setup.editor}${id}?document=${this.setup.id}`;
    find("#chosen-position", HTMLElement).textContent = String(position);
    const isOff = {
      accept: !canChange || ["approved", "discarded", "flagged", "disputed"].includes(status),
      join: !canChange || position === this.count,
      split: !canChange,
      up: position === 1,
      down: position === this.count,
      remove: !canChange,
    };
    for (const [name, off] of Object.entries(isOff)) {
      find(`[data-action="${name}"]`, HTMLButtonElement, this.#tools).disabled = off;
    }
  }
}

/** @param {Row} row */
function item(row) {
  const facts = [
    row.type_name,
    ...factsOf(row.source),
    row.refers_to && format(gettext("refers to number %(number)s"), { number: row.refers_to }),
  ];
  return element(
    "li",
    { "data-id": String(row.id), "data-status": row.status, tabindex: "-1" },
    element("span.position", {}, String(row.position)),
    element("p.text", { dir: "auto", translate: "no" }, ...labelled(row)),
    element(
      "p.about",
      {},
      element("span.badge", { "data-status": row.status }, row.status_name),
      element("span", {}, facts.filter(Boolean).join(" · ")),
    ),
  );
}

/** @param {Row} row */
function labelled({ text, spans }) {
  const points = [...text];
  const pieces = spans.flatMap(({ label, start, end }, index) => [
    points.slice(spans[index - 1]?.end ?? 0, start).join(""),
    element("span", { "data-label": label }, points.slice(start, end).join("")),
  ]);
  return [...pieces, points.slice(spans.at(-1)?.end ?? 0).join("")];
}
