import assert from "node:assert/strict";
import test from "node:test";

import { commandFor } from "../../../frontend/static/js/editor/keys.js";
import { linesToNames, nameToLine, withOriginalBreaks } from "../../../frontend/static/js/editor/typing.js";

const labels = Object.fromEntries(
  Object.entries(JSON.parse(process.env.LABEL_KEYS)).map(([label, key]) => [label, { key }]),
);

function meaning(key, code, ...held) {
  const command = commandFor(
    { key, code, ...Object.fromEntries(held.map((name) => [`${name}Key`, true])) },
    labels,
    false,
  );
  return command && Object.values(command).join(" ");
}

test("every label's key gives it, with or without Shift", () => {
  for (const [label, { key }] of Object.entries(labels)) {
    assert.equal(meaning(key, ""), `label ${label}`);
    assert.equal(meaning(key.toUpperCase(), "", "shift"), `label ${label}`);
  }
});

for (const [layout, expected, ...press] of [
  ["Spanish", "help", "?", "Minus", "shift"],
  ["Spanish", "split", "/", "Digit7", "shift"],
  ["Spanish", "history", "=", "Digit0", "shift"],
  ["Spanish", "sendBack", "!", "Digit1", "shift"],
  ["Spanish", null, "ñ", "Semicolon"],
  ["Spanish", null, '"', "Digit2", "shift"],
  ["Spanish", null, "@", "Digit2"],
  ["Spanish", null, "@", "Digit2", "ctrl", "alt"],
  ["Spanish", "type", ":", "Period", "shift"],
  ["Spanish", "field", "%", "Digit5", "shift"],
  ["ABNT2", null, "²", "Digit2"],
  ["Spanish", null, "Dead", "Quote"],
  ["ABNT2", "help", "?", "IntlRo", "shift"],
  ["ABNT2", "help", "?", "KeyW", "ctrl", "alt"],
  ["ABNT2", "split", "/", "KeyQ", "ctrl", "alt"],
  ["ABNT2", "authors", ";", "Slash"],
  ["French", "label author", "a", "KeyQ"],
  ["French", "comment", "m", "Semicolon"],
  ["French", "back", ",", "KeyM"],
  ["French", "choose 1", "é", "Digit2"],
  ["French", "choose 1", "2", "Digit2", "shift"],
  ["French", "undo", "z", "KeyW", "ctrl"],
  ["Russian", "label title", "е", "KeyT"],
  ["Apple", "redo", "z", "KeyZ", "meta", "shift"],
  ["any", null, "t", "KeyT", "ctrl"],
  ["any", null, "1", "Digit1", "alt"],
]) {
  test(`on a ${layout} keyboard, ${press.join(" ")} means ${expected}`, () =>
    assert.equal(meaning(...press), expected));
}

test("in right-to-left text the left arrow goes onward", () => {
  assert.deepEqual(commandFor({ key: "ArrowLeft" }, labels, true), { name: "step", argument: 1 });
});

test("fixing a word leaves the line breaks as they were", () => {
  assert.equal(withOriginalBreaks("😀\r\nVga\nb\rc", "😀\nVega\nb\nc"), "😀\r\nVega\nb\rc");
  assert.equal(withOriginalBreaks("a\r\nb\r\nc", "A\nb\nC"), "A\r\nb\r\nC");
});

test("names are read one a line", () => {
  assert.deepEqual(linesToNames('Salas, P.\n\n UNESCO \n"Perú, Congreso"\nKing, M. L., Jr.\nPlatón,\n,', []), [
    { family: "Salas", given: "P." },
    { literal: "UNESCO" },
    { literal: "Perú, Congreso" },
    { family: "King", given: "M. L.", suffix: "Jr." },
    { family: "Platón" },
  ]);
});

test("a name whose line is unchanged keeps its parts", () => {
  const known = [
    { family: "Peña", given: "A.", "non-dropping-particle": "de la" },
    { literal: "A, B" },
    { family: "Platón" },
  ];
  assert.deepEqual(linesToNames(known.map(nameToLine).join("\n"), known), known);
});
