/** The record's CSL variables: their names, and their values as people read and type them. */

import { setup } from "./setup.js";
import { dateToText, linesToNames, nameToLine, textToDate } from "./typing.js";

/** @import { BuiltRecord } from "./types" */

/** Not CSL's: its value lists the roles whose names end in "et al." */
export const ET_AL = "et-al";
/** Nor this. Left empty, it says that the entry does not point back to an earlier one. */
export const REFERS_TO = "refers_to";
const DOI = /^(?:(?:https?:\/\/)?(?:dx\.|www\.)?doi\.org\/|doi:? ?)?(10\.\d+(?:\.\d+)*\/\S+)$/i;

/** @param {string} variable */
export function variableName(variable) {
  return setup.variables[variable]?.name ?? variable;
}

/** What a record would have for a variable with no correction. @param {BuiltRecord} record @param {string} variable */
export function automaticValue({ csl, automatic }, variable) {
  if (variable in automatic) return automatic[variable];
  return (variable === ET_AL ? csl.custom : csl)?.[variable] ?? null;
}

/** @param {string} variable @param {any} value @returns {string} */
export function valueText(variable, value, separator = "; ") {
  if (!value) return "";
  if (variable === "type") return setup.types[value] ?? value;
  if (variable === ET_AL) return value.map(variableName).join(", ");
  if (Array.isArray(value)) return value.map(nameToLine).join(separator);
  return value instanceof Object ? dateToText(value) : String(value);
}

/**
 * @param {string} variable
 * @param {string} typed
 * @param {any} known Its value so far.
 * @returns {any} Null if nothing was typed, and undefined if it cannot be one.
 */
export function typedValue(variable, typed, known) {
  const { kind } = setup.variables[variable];
  const text = typed.replace(/\s+/g, " ").trim();
  if (!text) return null;
  if (kind === "date") return textToDate(text);
  if (kind === "text") return variable === "DOI" ? text.match(DOI)?.[1] : text;
  const names = linesToNames(typed, known || []);
  return names.length ? names : null;
}
