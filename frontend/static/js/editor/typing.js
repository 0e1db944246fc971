/** Between what is stored and what a text box can hold. */

/** @import { Name } from "./types" */

/**
 * A text box turns every line break into LF. Put the original ones back.
 * @param {string} original
 * @param {string} typed
 */
export function withOriginalBreaks(original, typed) {
  const pieces = original.match(/\r\n|[^]/gu) ?? [];
  const edited = [...typed];
  const { head, tail } = sharedEnds(
    pieces.map((piece) => (piece[0] === "\r" ? "\n" : piece)),
    edited,
  );
  const middle = edited.slice(head, edited.length - tail).join("");
  return [
    ...pieces.slice(0, head),
    original.includes("\r\n") ? middle.replaceAll("\n", "\r\n") : middle,
    ...pieces.slice(pieces.length - tail),
  ].join("");
}

/** `Family, Given, Suffix`; an organisation, in quotes if it holds a comma. @param {Name} name */
export function nameToLine(name) {
  if (name.literal) return name.literal.includes(",") ? `"${name.literal}"` : name.literal;
  const family = [name["non-dropping-particle"], name.family].filter(Boolean).join(" ");
  const given = [name.given, name["dropping-particle"]].filter(Boolean).join(" ");
  return name.suffix ? `${family}, ${given}, ${name.suffix}` : `${family}, ${given}`.trim();
}

/**
 * @param {string} lines
 * @param {Name[]} known Names that keep their particles as long as their line is unchanged.
 * @returns {Name[]}
 */
export function linesToNames(lines, known) {
  return lines
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => /[^\s,"“”]/.test(line))
    .map((line) => known.find((name) => nameToLine(name) === line) ?? lineToName(line));
}

/** @param {Record<string, any>} date A CSL date. @returns {string} */
export function dateToText(date) {
  /** @type {number[][]} */
  const ends = date["date-parts"] ?? [];
  const written = ends.map((parts) => parts.map((part) => String(part).padStart(2, "0")).join("-"));
  return written.join("/") || (date.literal ?? date.raw ?? "");
}

/** `2019-03-27` or `2019/2020`; words stay words. Undefined for figures that are no such date. @param {string} text */
export function textToDate(text) {
  if (/[^\d\s/.-]/.test(text)) return { literal: text };
  const ends = text.split("/").map((end) => end.trim());
  const isSound = ends.every((end) => /^\d{3,4}(-(0?[1-9]|1[0-2])(-(0?[1-9]|[12]\d|3[01]))?)?$/.test(end));
  return isSound && ends.length <= 2 ? { "date-parts": ends.map((end) => end.split("-").map(Number)) } : undefined;
}

/**
 * How many items two lists share at their start, and how many more at their end.
 * @param {string[]} a
 * @param {string[]} b
 */
function sharedEnds(a, b) {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return { head, tail };
}

/** @param {string} line @returns {Name} */
function lineToName(line) {
  const quoted = line.match(/^["“](.+)["”]$/)?.[1];
  if (quoted || !line.includes(",")) return { literal: quoted ?? line };
  const [family, given, ...rest] = line
    .replace(/^[\s,]+/, "")
    .split(",")
    .map((part) => part.trim());
  const parts = { family, given, suffix: rest.filter(Boolean).join(", ") };
  return Object.fromEntries(Object.entries(parts).filter(([, part]) => part));
}
