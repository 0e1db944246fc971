/** One part of a source, drawn: a page's picture or some paragraphs, with the references marked. */

import { element } from "../dom.js";
import { format, gettext } from "../i18n.js";

/** @import { Box, Layout, Line, Part, Source } from "./types" */

/** The page, paragraph or line at which a source starts. @param {Layout} layout @param {Source | null} source */
export function placeOf(layout, source) {
  const place = layout.unit && source?.[layout.unit];
  return typeof place === "number" && partOf(layout, place) <= layout.parts ? place : null;
}

/** @param {Layout} layout @param {number} place */
export function partOf(layout, place) {
  return Math.max(1, Math.ceil(place / layout.places_a_part));
}

/** What is worth saying of where a reference was found. @param {Source} source */
export function factsOf({ page, note, ocr }) {
  const facts = [
    page && format(gettext("page %(number)s"), { number: page }),
    note && format(gettext("note %(number)s"), { number: note }),
    ocr && gettext("read by OCR"),
  ];
  return facts.filter(Boolean);
}

/** @param {Layout} layout @param {number} page */
function sizeOf({ sizes }, page) {
  let left = page;
  return sizes.find(({ pages }) => (left -= pages) <= 0) ?? { width: 595, height: 842 };
}

/** An empty sheet that already takes about the room that it will need. @param {Layout} layout @param {number} number */
export function blankSheet(layout, number) {
  const isPage = layout.unit === "page";
  const sheet = element(isPage ? "div.sheet.paper" : "div.sheet.typed", { "data-part": String(number) });
  if (isPage) {
    const { width, height } = sizeOf(layout, number);
    sheet.style.aspectRatio = `${width} / ${height}`;
  }
  return sheet;
}

/** @param {HTMLElement} sheet @param {Layout} layout @param {Part} part @param {string} api The document's routes. */
export function fillSheet(sheet, layout, part, api) {
  const marks = new Marks(part);
  if (layout.unit !== "page") {
    sheet.replaceChildren(...part.lines.map((line, index) => paragraph(line, index, marks)));
    return;
  }
  const picture =
    sheet.querySelector("img") ??
    element("img", {
      src: `${api}/parts/${part.number}/picture?v=${layout.version}`,
      alt: format(gettext("Page %(number)s"), { number: part.number }),
      draggable: "false",
    });
  const lines = part.lines.map((line, index) => printedLine(line, index, marks, layout));
  if (!picture.isConnected) sheet.append(picture);
  for (const old of sheet.querySelectorAll(".line")) old.remove();
  sheet.append(...lines);
}

/** Lay an element over a box of a page. @param {HTMLElement} target @param {Box} box @param {Layout} layout @param {number} page */
export function cover(target, box, layout, page) {
  const { width, height } = sizeOf(layout, page);
  target.style.left = percent(box.x / width);
  target.style.top = percent(box.y / height);
  target.style.width = percent(box.width / width);
  target.style.height = percent(box.height / height);
  return target;
}

/** Scroll a pane, and nothing around it, until an element is in view. @param {Element} pane @param {Element} target */
export function reveal(pane, target, { always = false, margin = 48 } = {}) {
  const [outer, inner] = [pane.getBoundingClientRect(), target.getBoundingClientRect()];
  if (!always && inner.top >= outer.top + margin && inner.bottom <= outer.bottom - margin) return;
  pane.scrollTop += inner.top - outer.top - Math.max(0, (outer.height - inner.height) * 0.4);
}

/** Makes a part's marks. The first of each reference carries its number. */
class Marks {
  /** @param {Part} part */
  constructor(part) {
    this.references = new Map(part.references.map((reference) => [reference.id, reference]));
    this.numbered = new Set();
  }

  /** @param {number} id @param {string} [text] */
  make(id, text) {
    const { status = "", position = "" } = this.references.get(id) ?? {};
    const mark = element("mark.printed", { "data-id": String(id), "data-status": status }, text);
    if (!this.numbered.has(id)) mark.dataset.position = String(position);
    this.numbered.add(id);
    return mark;
  }
}

/** @param {Line} line @param {number} index @param {Marks} marks @param {Layout} layout */
function printedLine(line, index, marks, layout) {
  const made = element("div.line", { "data-line": String(index) });
  const length = [...line.text].length || 1;
  for (const { id, start, end } of line.references) {
    const mark = made.appendChild(marks.make(id));
    mark.style.left = percent(start / length);
    mark.style.width = percent((end - start) / length);
  }
  return line.box ? cover(made, line.box, layout, line.place) : made;
}

/** @param {Line} line @param {number} index @param {Marks} marks */
function paragraph(line, index, marks) {
  const made = element("p.line", { "data-line": String(index), "data-place": String(line.place), dir: "auto" });
  made.classList.toggle("heading", line.is_heading);
  made.classList.toggle("spaced", line.is_spaced);
  if (line.note) made.dataset.note = line.note;
  const points = [...line.text];
  let reached = 0;
  for (const { id, start, end } of line.references) {
    const from = Math.max(reached, start);
    made.append(points.slice(reached, from).join(""), marks.make(id, points.slice(from, end).join("")));
    reached = Math.max(from, end);
  }
  made.append(points.slice(reached).join(""));
  return made;
}

/** @param {number} share */
function percent(share) {
  return `${(100 * share).toFixed(3)}%`;
}
