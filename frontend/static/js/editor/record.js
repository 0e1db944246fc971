/** The record beside the text, with what has been corrected in it. */

import { format, gettext } from "../i18n.js";
import { byId, element, nameChip, redraw, write } from "./elements.js";
import { ET_AL, REFERS_TO, valueText, variableName } from "./fields.js";
import { labelName, setup } from "./setup.js";

/** @import { OpenReference } from "./open-reference.js" */
/** @import { Corrections, Row, Unsent } from "./types" */

/** @param {OpenReference} opened @param {Unsent | undefined} unsent */
export function drawRecord(opened, unsent) {
  const { id, work, record, isEditable } = opened;
  const list = byId("record");
  // The last record stays for the moment that the server needs to build the new one.
  if (!record && !unsent?.failures && list.dataset.of === String(id)) return;
  list.dataset.of = String(id);
  const { corrections } = work;
  const rows = work.notReference ? [] : withCorrections(record?.rows ?? plainRows(opened), corrections);
  redraw(list, [rows, corrections, isEditable], () => rows.flatMap((row) => recordRow(row, corrections, isEditable)));
  write("work-type", valueText("type", corrections.type) || (record?.type ?? variableName("type")));
  byId("type-button").hidden = work.notReference;
  byId("type-corrected").hidden = work.notReference || !("type" in corrections);
  byId("no-fields").hidden = rows.length > 0;
  const cited = REFERS_TO in corrections ? null : opened.reference.cited;
  byId("cited").hidden = !cited;
  if (cited) Object.assign(byId("cited-link"), { href: setup.references + cited.id, textContent: cited.text });
}

/** While the server cannot build the record. @param {OpenReference} opened @returns {Row[]} */
function plainRows({ work, passage }) {
  const corrected = Object.keys(work.corrections).map((variable) => setup.variables[variable]?.label);
  return work.spans
    .filter(({ label }) => !corrected.includes(label))
    .map((span) => ({
      label: span.label,
      name: labelName(span.label),
      text: passage.slice(span),
      names: [],
      variable: "",
    }));
}

/** Every correction has a row, so that it can be reset. @param {Row[]} rows @param {Corrections} corrections */
function withCorrections(rows, corrections) {
  const missing = Object.keys(corrections).filter(
    (name) => name !== "type" && !rows.some((row) => row.variable === name),
  );
  const added = missing.map((variable) => ({
    label: setup.variables[variable]?.label ?? "note",
    name: variableName(variable),
    text: valueText(variable, corrections[variable]) || gettext("Left out"),
    names: [],
    variable,
  }));
  return [...rows, ...added];
}

/** @param {Row} row @param {Corrections} corrections @param {boolean} isEditable */
function recordRow({ label, name, text, names, variable }, corrections, isEditable) {
  const people = names.flatMap(([family, given]) => [nameChip(family, given), " "]);
  const value = [...people, text && element("bdi", {}, text)];
  /** @param {string} command @param {string} title */
  const asking = (command, title) => ({
    type: "button",
    title: format(title, { field: name }),
    "data-command": command,
    "data-argument": JSON.stringify(variable),
  });
  const canOpen = isEditable && variable in setup.variables && ![REFERS_TO, "language"].includes(variable);
  const opener = asking(variable === ET_AL ? "authors" : "field", gettext("Correct %(field)s"));
  const mark = isEditable
    ? element("button.badge.accent.corrected", asking("reset", gettext("Reset %(field)s")), gettext("Corrected"), " ↺")
    : element("span.badge.accent.corrected", {}, gettext("Corrected"));
  return [
    element("dt", { "data-label": label }, name),
    element(
      "dd",
      { translate: "no" },
      ...(canOpen ? [element("button.value", opener, ...value)] : value),
      variable in corrections && mark,
    ),
  ];
}
