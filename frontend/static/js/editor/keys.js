/**
 * What a key press asks for.
 *
 * Letters and signs go by what is printed on the key, so they hold on any layout. Shift never
 * changes a letter's meaning, for it is often still down after selecting.
 */

/** @type {Record<string, string>} */
const PLAIN = {
  Enter: "finish",
  Escape: "deselect",
  Delete: "unlabel",
  Backspace: "unlabel",
  Home: "first",
  End: "last",
  F2: "fixText",
  f: "flag",
  m: "comment",
  q: "doubt",
  z: "zoom",
  ",": "back",
  ".": "skip",
  ":": "type",
  ";": "authors",
  "%": "field",
  "*": "fixText",
  "/": "split",
  "+": "merge",
  "!": "sendBack",
  "=": "history",
  "?": "help",
};

// What the keys 1 to 9 type where digits need Shift, as in France and Belgium.
const UNSHIFTED = /^[&é"'(\-§è_ç]$/;

/** @type {Record<string, number>} */
const ARROWS = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -1, ArrowDown: 1 };

/**
 * @typedef {Pick<KeyboardEvent, "key" | "code" | "shiftKey" | "ctrlKey" | "altKey" | "metaKey">} Press
 * @typedef {{ name: string, argument?: string | number }} Command
 */

/**
 * @param {Press} press
 * @param {Record<string, { key: string }>} labels
 * @param {boolean} rightToLeft Whether the text runs leftward.
 * @param {Record<string, { key: string | null }>} [panels]
 * @returns {Command | null}
 */
export function commandFor(press, labels, rightToLeft, panels = {}) {
  if (press.key in ARROWS) return arrow(press, rightToLeft);
  const key = letter(press) ?? press.key;
  // Windows reports AltGr, which types ? and / on some Brazilian keyboards, as Ctrl and Alt.
  const isAltGr = press.ctrlKey && press.altKey && /^\p{P}$/u.test(key);
  if (!isAltGr && (press.ctrlKey || press.metaKey || press.altKey)) return chord(press, key);
  if (key === " ") return { name: "phrase", argument: press.shiftKey ? -1 : 1 };
  if (key in PLAIN) return { name: PLAIN[key] };
  const label = Object.keys(labels).find((name) => labels[name].key === key);
  if (label) return { name: "label", argument: label };
  const panel = Object.keys(panels).find((name) => panels[name].key === key);
  if (panel) return { name: "panel", argument: panel };
  const digit = digitOf(press);
  return Number(digit) ? { name: "choose", argument: Number(digit) - 1 } : null;
}

/** A sign that AltGr or Shift puts on a digit's key, such as @ on a Spanish 2, is no digit. @param {Press} press */
export function digitOf({ key, code, shiftKey }) {
  if (/^\d$/.test(key)) return key;
  return !shiftKey && UNSHIFTED.test(key) ? code.match(/^Digit(\d)$/)?.[1] : undefined;
}

/** The Latin letter of a key; on a Cyrillic or Arabic layout, the one in its place. @param {Press} press */
function letter({ key, code }) {
  if (/^[a-z]$/i.test(key)) return key.toLowerCase();
  return /^(?!\p{Script=Latin})\p{L}$/u.test(key) ? code.match(/^Key(.)$/)?.[1].toLowerCase() : undefined;
}

/** @param {Press} press @param {boolean} rightToLeft */
function arrow({ key, shiftKey, ctrlKey, altKey, metaKey }, rightToLeft) {
  if (metaKey) return null;
  if (key === "ArrowUp" || key === "ArrowDown") {
    return { name: shiftKey ? "extendOverPart" : "part", argument: ARROWS[key] };
  }
  const name = ctrlKey || altKey ? "moveStart" : shiftKey ? "extend" : "step";
  return { name, argument: rightToLeft ? -ARROWS[key] : ARROWS[key] };
}

/** @param {Press} press @param {string} key */
function chord({ shiftKey, altKey }, key) {
  if (altKey) return null;
  if (key === "z") return { name: shiftKey ? "redo" : "undo" };
  if (key === "y") return { name: "redo" };
  return key === "a" ? { name: "selectAll" } : null;
}
