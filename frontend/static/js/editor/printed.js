/** The reference as it is printed, among its neighbours. Nothing is fetched until it is asked for. */

import { awaitJob, call, Refusal } from "../document/requests.js";
import { blankSheet, factsOf, fillSheet, partOf, placeOf, reveal } from "../document/sheet.js";
import { element } from "../dom.js";
import { format, gettext } from "../i18n.js";
import { setup } from "./setup.js";

/** @import { Layout, Row } from "../document/types" */
/** @import { Reference } from "./types" */

/** Someone who presses Enter faster than this is not looking. */
const SETTLE_MS = 120;

/** The reference and text that the panel shows, or is about to. */
let shown = "";
/** @type {Promise<unknown> | undefined} */
let styles;

/** @param {HTMLElement} panel @param {Reference} reference */
export function toggle(panel, reference) {
  styles ??= new Promise((resolve) => {
    const link = element("link", { rel: "stylesheet", href: new URL("../../css/source.css", import.meta.url).href });
    link.onload = link.onerror = resolve;
    document.head.append(link);
  });
  panel.hidden = !panel.hidden;
  shown = "";
  draw(panel, reference);
}

/** @param {HTMLElement} panel @param {Reference} reference */
export function draw(panel, { id, text }) {
  const key = `${id} ${text}`;
  if (panel.hidden || key === shown) return;
  shown = key;
  panel.ariaBusy = "true";
  panel.ariaLabel = gettext("As printed");
  setTimeout(async () => {
    const isWanted = () => shown === key;
    try {
      if (isWanted()) await show(panel, id, isWanted);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (isWanted()) panel.replaceChildren(element("p.muted", {}, error.message));
    }
    if (isWanted()) panel.ariaBusy = "false";
  }, SETTLE_MS);
}

/** @param {HTMLElement} panel @param {number} id @param {() => boolean} isWanted */
async function show(panel, id, isWanted) {
  let found = await call(`${setup.api}/references/${id}/source`);
  const api = `${setup.api}/documents/${found.document_id}`;
  if (!found.layout && isWanted()) {
    panel.replaceChildren(heading(found), neighbours(found));
    if (await awaitJob(`${api}/locate`, isWanted)) found = await call(`${setup.api}/references/${id}/source`);
  }
  const sheets = found.layout ? await sheetsAround(found, api) : [];
  await styles;
  if (!isWanted()) return;
  const excerpt = element("div.original.excerpt", { tabindex: "0", "data-unit": found.layout?.unit ?? "" }, ...sheets);
  panel.replaceChildren(heading(found), sheets.length ? excerpt : neighbours(found));
  const marks = [...excerpt.querySelectorAll(`[data-id="${id}"]`)];
  for (const mark of marks) mark.classList.add("chosen");
  if (marks.length) reveal(excerpt, marks[0], { always: true });
}

/** The parts in which it and its neighbours start. @param {{ layout: Layout } & Record<string, any>} found @param {string} api */
async function sheetsAround({ layout, previous, reference, next }, api) {
  const [before, own, after] = [previous, reference, next].map((row) => {
    const place = placeOf(layout, row?.source);
    return place ? partOf(layout, place) : 0;
  });
  const goesOn = after === own + 1 || (own < layout.parts && reference.source.last_page);
  const numbers = own ? [before === own - 1 && before, own, goesOn && own + 1] : [];
  return Promise.all(
    numbers.filter(Boolean).map(async (number) => {
      const sheet = blankSheet(layout, Number(number));
      fillSheet(sheet, layout, await call(`${api}/parts/${number}`), api);
      sheet.classList.add("filled");
      return sheet;
    }),
  );
}

/** @param {{ document_id: number, reference: Row }} found */
function heading({ document_id: documentId, reference: { id, position, source } }) {
  const facts = [
    gettext("As printed"),
    format(gettext("number %(number)s"), { number: position }),
    ...factsOf(source),
  ];
  const href = `${setup.api.replace("/api/v1", "")}/documents/${documentId}#${id}`;
  return element(
    "div.row.between.small",
    {},
    element("span.muted", {}, facts.join(" · ")),
    element("a", { href }, gettext("Open the document")),
  );
}

/** For a file with no pages or paragraphs. @param {Record<string, Row | null>} found */
function neighbours({ previous, reference, next }) {
  const items = [previous, reference, next].map(
    (row) => row && element(row === reference ? "li.own" : "li", { value: String(row.position), dir: "auto" }, row.text),
  );
  return element("ol.neighbours", { translate: "no" }, ...items);
}
