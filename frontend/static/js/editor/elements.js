/** Building elements. Users' text only ever becomes text nodes. */

import { element, find } from "../dom.js";
import { Offsets } from "./offsets.js";
import { isDoubtful, labelName } from "./setup.js";

export { element };

/** @import { Person, Span } from "./types" */

const WHEN = new Intl.DateTimeFormat(document.documentElement.lang, {
  dateStyle: "medium",
  timeStyle: "short",
});
/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

/** @param {string} id */
export function byId(id) {
  return find(`#${id}`, HTMLElement);
}

/**
 * Rebuild an element's content only when its source has changed, so that the focus, a click
 * under way and a screen reader are not disturbed by every save.
 * @param {Element} parent
 * @param {unknown} source
 * @param {() => (Node | string)[]} build
 */
export function redraw(parent, source, build) {
  const key = JSON.stringify(source);
  if (drawn.get(parent) === key) return false;
  drawn.set(parent, key);
  parent.replaceChildren(...build());
  return true;
}

/** @param {string} id @param {string} text */
export function write(id, text) {
  redraw(byId(id), text, () => [text]);
}

/**
 * A text's pieces, with its fields as `mark` elements.
 * @param {string} text
 * @param {Span[]} spans
 * @param {(span: Span) => boolean} [differs] Which fields to pick out; the others are then faint.
 */
export function marked(text, spans, differs) {
  const offsets = new Offsets(text);
  const pieces = spans.flatMap((span, index) => {
    const mark = field(offsets.slice(span), span);
    if (differs) {
      mark.classList.add(differs(span) ? "differs" : "agreed");
      mark.title = labelName(span.label);
    }
    return [offsets.slice({ start: spans[index - 1]?.end ?? 0, end: span.start }), mark];
  });
  return [...pieces, offsets.slice({ start: spans.at(-1)?.end ?? 0, end: offsets.length })].filter(Boolean);
}

/** @param {Parameters<typeof marked>} parts */
export function markedText(...parts) {
  return element("p.reference.compact", { dir: "auto", translate: "no" }, ...marked(...parts));
}

/** @param {string} text @param {Span} span */
export function field(text, span) {
  const attributes = { "data-label": span.label, "data-name": labelName(span.label) };
  return element(isDoubtful(span) ? "mark.span.doubtful" : "mark.span", attributes, text);
}

/** @param {string} family @param {string} given */
export function nameChip(family, given) {
  return element("bdi.name", {}, element("b", {}, family), family && given && ", ", given);
}

/** @param {{ user: Person | null, created_at: string }} event */
export function byline({ user, created_at }) {
  const time = created_at && element("time", { datetime: created_at }, WHEN.format(new Date(created_at)));
  return element("p.byline", {}, user && element("b", {}, user.name), time);
}
