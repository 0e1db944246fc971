/** One way to show a version beside another: in a conflict, a disagreement and the history. */

import { gettext } from "../i18n.js";
import { element, markedText } from "./elements.js";
import { automaticValue, valueText, variableName } from "./fields.js";
import { differences } from "./work.js";

/** @import { BuiltRecord, Work } from "./types" */

/**
 * @param {Work} work
 * @param {Work | null | undefined} other What differs from it stands out.
 * @param {BuiltRecord | null} [record] The work's, for the values that it has not corrected.
 */
export function version(work, other, record) {
  const { words, spans, variables, details } = differences(work, other ?? work);
  const names = { language: gettext("Language"), style: gettext("Style") };
  const rows = [
    ...(words.length ? [row(gettext("Text"), words.join(" … "), true)] : []),
    ...[...new Set([...Object.keys(work.corrections), ...variables])].sort().map((variable) => {
      const made = row(variableName(variable), shownValue(work, variable, record), variables.includes(variable));
      made.dataset.variable = variable;
      return made;
    }),
    ...details.map((name) => row(names[name], work[name] || gettext("Unknown"), true)),
  ];
  const isCompared = other && !other.notReference;
  return [
    work.notReference && element("p", {}, element("span.badge.warning", {}, gettext("Not a reference"))),
    markedText(work.text, work.spans, isCompared ? (span) => spans.includes(span) : undefined),
    rows.length > 0 && element("ul.bare.values", {}, ...rows),
  ].flatMap((part) => part || []);
}

/** @param {Work} work @param {string} variable @param {BuiltRecord | null | undefined} record */
function shownValue({ corrections }, variable, record) {
  if (variable in corrections) return valueText(variable, corrections[variable]) || gettext("Left out");
  if (!record) return gettext("Automatic");
  return `${valueText(variable, automaticValue(record, variable)) || "–"} (${gettext("Automatic")})`;
}

/** @param {string} name @param {string} value @param {boolean} differs */
function row(name, value, differs) {
  return element(differs ? "li.different" : "li", {}, element("b", {}, `${name}: `), element("bdi", {}, value));
}
