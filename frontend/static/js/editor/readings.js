/** The numbered alternatives: models' readings, and the two sides of a disagreement. */

import { format, gettext } from "../i18n.js";
import { byId, element, field, redraw } from "./elements.js";
import { overlap } from "./passage.js";
import { labelName } from "./setup.js";
import { missingFrom } from "./spans.js";
import { version } from "./versions.js";

/** @import { Option, OpenReference } from "./open-reference.js" */

const PERCENT = new Intl.NumberFormat(document.documentElement.lang, {
  style: "percent",
  roundingMode: "floor",
});
const LONGEST_QUOTE = 56;

/** @param {OpenReference} opened */
export function drawOptions(opened) {
  const numbered = opened.options.map((option, index) => ({ option, index }));
  const sides = numbered.filter(({ option }) => option.isSide);
  const readings = numbered.filter(({ option }) => !option.isSide);
  const source = [opened.id, opened.work, opened.isDecided, numbered];
  byId("sides").hidden = !sides.length;
  byId("readings").hidden = !opened.isEditable || readings.every(({ option }) => opened.shows(option));
  redraw(byId("side-list"), source, () => sides.map(({ option, index }) => side(opened, option, index)));
  redraw(byId("reading-list"), source, () => readings.map(({ option, index }) => reading(opened, option, index)));
}

/** @param {OpenReference} opened @param {Option} option @param {number} index */
function reading(opened, option, index) {
  const isShown = opened.shows(option);
  const { source, confidence } = option;
  const chance =
    typeof confidence === "number" && (confidence < 0.01 ? `< ${PERCENT.format(0.01)}` : PERCENT.format(confidence));
  return element(
    "button.reading",
    { ...choosing(index), "aria-pressed": String(isShown) },
    element("kbd", {}, String(index + 1)),
    element(
      "span.changes",
      {},
      ...(isShown ? [element("span.muted", {}, gettext("As shown above"))] : changes(opened, option)),
    ),
    element("span.source", { title: source }, element("span.truncate", {}, source), chance && element("b", {}, chance)),
  );
}

/** How an option differs from what is on screen. @param {OpenReference} opened @param {Option} option */
function changes({ work, passage }, option) {
  const added = missingFrom(option.work.spans, work.spans);
  const lost = work.spans.filter((span) => !option.work.spans.some((other) => overlap(span, other)));
  return [
    ...added.map((span) => element("bdi", {}, field(shorten(passage.slice(span)), { ...span, confidence: null }))),
    ...lost.map((span) =>
      element("span.muted", {}, format(gettext("%(label)s removed"), { label: labelName(span.label) })),
    ),
  ];
}

/** @param {OpenReference} opened @param {Option} option @param {number} index */
function side(opened, option, index) {
  const other = opened.options.find((each, place) => each.isSide && place !== index);
  // Someone who flagged it has not checked its labels.
  const work = { ...opened.work, ...option.work, ...(option.work.notReference && { spans: [] }) };
  const shown = element("div.stack.tight", {}, ...version(work, other && { ...work, ...other.work }, option.record));
  shown.querySelectorAll("mark").forEach((mark, place) => {
    if (mark.matches(".differs")) offer(mark, "take", work.spans[place]);
  });
  for (const row of shown.querySelectorAll("li")) {
    const { variable } = row.dataset;
    if (variable && row.matches(".different"))
      offer(row, "takeValue", { [variable]: work.corrections[variable] ?? null });
  }
  const isChosen = opened.isDecided && opened.shows(option);
  const choose = element(
    "button.button.small",
    { ...choosing(index), "aria-pressed": String(isChosen) },
    isChosen ? gettext("Chosen") : gettext("Choose"),
    element("kbd", {}, String(index + 1)),
  );
  return element(
    isChosen ? "article.side.chosen" : "article.side",
    {},
    element("div.row.between", {}, element("h3", {}, option.source), choose),
    shown,
  );
}

/** @param {HTMLElement} part @param {string} command @param {unknown} argument */
function offer(part, command, argument) {
  Object.assign(part.dataset, { command, argument: JSON.stringify(argument) });
  part.title = gettext("Take only this field");
}

/** @param {number} index */
function choosing(index) {
  return { type: "button", "data-command": "choose", "data-argument": String(index) };
}

/** Readings differ at their ends, so the middle goes. @param {string} text */
function shorten(text) {
  const points = [...text.replace(/\s+/g, " ")];
  if (points.length <= LONGEST_QUOTE) return points.join("");
  const [head, tail] = [points.slice(0, LONGEST_QUOTE / 2).join(""), points.slice(-LONGEST_QUOTE / 2).join("")];
  return `${head.replace(/ \S*$/, "")} … ${tail.replace(/^\S* /, "")}`;
}
