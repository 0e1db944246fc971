/** A reference as one person has it: the one state that is saved, compared and undone. */

import { Offsets } from "./offsets.js";
import { missingFrom } from "./spans.js";

/** @import { Corrections, Described, Work } from "./types" */

const DETAILS = /** @type {const} */ (["language", "style"]);

/** @param {Described} described A reference, a revision or an annotator's side. @returns {Work} */
export function workOf({ text, spans, corrections, not_a_reference, language, style }, merges = 0) {
  return { text, spans, corrections, notReference: not_a_reference, language, style, merges };
}

/** The work as the API takes it. @param {Work} work */
export function described({ text, spans, corrections, notReference, language, style }) {
  const bare = spans.map(({ label, start, end }) => ({ label, start, end }));
  return { text, spans: bare, corrections, not_a_reference: notReference, language, style };
}

/**
 * What a save sends. The language and style go only if they were changed, for a blind partner or
 * a manager may set them without a conflict.
 * @param {Work} work
 * @param {Work | null} base What the server has.
 */
export function editsOf(work, base) {
  const { text, spans, corrections, not_a_reference } = described(work);
  const details = DETAILS.filter((name) => work[name] !== base?.[name]).map((name) => [name, work[name]]);
  const fix = base && text !== base.text && { new_text: text };
  return { spans, corrections, not_a_reference, ...Object.fromEntries(details), ...fix };
}

/**
 * What one version has that another does not.
 * @param {Work} work
 * @param {Work} other
 */
export function differences(work, other) {
  const isSameText = work.text === other.text;
  const variables = new Set([...Object.keys(work.corrections), ...Object.keys(other.corrections)]);
  return {
    words: isSameText ? [] : wordsBeyond(work.text, other.text),
    spans: isSameText ? missingFrom(work.spans, other.spans) : fieldsBeyond(work, other),
    variables: [...variables].filter((name) => !sameValue(work.corrections[name], other.corrections[name])),
    details: DETAILS.filter((name) => work[name] !== other[name]),
  };
}

/** The model's confidences do not count. @param {Work} a @param {Work} b */
export function sameWork(a, b) {
  return sameValue(described(a), described(b));
}

/** Of JSON values, whatever the order of their keys. @param {any} a @param {any} b @returns {boolean} */
export function sameValue(a, b) {
  if (!(a instanceof Object && b instanceof Object)) return a === b;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => sameValue(a[key], b[key]));
}

/**
 * @param {Corrections} corrections
 * @param {Corrections} changes Where null resets a variable.
 * @returns {Corrections}
 */
export function patched(corrections, changes) {
  return Object.fromEntries(Object.entries({ ...corrections, ...changes }).filter(([, value]) => value !== null));
}

/** The text of each field with a label. @param {Work} work @param {string | null} label */
export function labelled(work, label) {
  const offsets = new Offsets(work.text);
  return work.spans.filter((span) => span.label === label).map((span) => offsets.slice(span));
}

/** @param {Work} work @param {Work} other */
function fieldsBeyond(work, other) {
  const offsets = new Offsets(work.text);
  return work.spans.filter((span) => !labelled(other, span.label).includes(offsets.slice(span)));
}

/** Each run of words that the other text lacks. @param {string} text @param {string} other */
function wordsBeyond(text, other) {
  const theirs = other.split(/\s+/);
  /** @type {string[][]} */
  const runs = [[]];
  for (const word of text.split(/\s+/)) {
    const index = theirs.indexOf(word);
    if (index < 0) {
      runs[runs.length - 1].push(word);
    } else {
      theirs.splice(index, 1);
      runs.push([]);
    }
  }
  return runs.map((run) => run.join(" ")).filter(Boolean);
}
