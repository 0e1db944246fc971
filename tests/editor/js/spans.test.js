import assert from "node:assert/strict";
import test from "node:test";

import { Offsets } from "../../../frontend/static/js/editor/offsets.js";
import { Selector } from "../../../frontend/static/js/editor/selection.js";
import { applyLabel, clear, resize } from "../../../frontend/static/js/editor/spans.js";
import { UndoStack } from "../../../frontend/static/js/editor/undo-stack.js";
import { awkwardText, chance, passageOf, read, spansOf, stretchOf } from "./helpers.js";

const passage = passageOf("Vega, J. (2019). ¿Leer o no? Aula rural (Lima), 14(3), 5-9. a.org b.org");
const at = (part) => stretchOf(passage, part);
const labelled = (fields, part, label) => read(passage, applyLabel(passage, spansOf(passage, fields), at(part), label));

test("offsets count code points in any text", () => {
  const random = chance(1);
  for (let round = 0; round < 200; round++) {
    const text = awkwardText(random);
    const [offsets, points] = [new Offsets(text), [...text]];
    const start = random.below(points.length);
    const stretch = { start, end: start + random.below(points.length - start + 1) };
    const part = points.slice(stretch.start, stretch.end).join("");
    assert.equal(offsets.slice(stretch), part);
    assert.deepEqual(offsets.locate(offsets.toUnits(start), part), stretch);
  }
});

test("words leave out punctuation, and keep a ditto dash and an emoji whole", () => {
  const ditto = passageOf("———. 👩🏽‍🔬 y 🇲🇽, 14(3)");
  assert.deepEqual(
    ditto.words.map((word) => ditto.slice(word)),
    ["———", "👩🏽‍🔬", "y", "🇲🇽", "14", "3"],
  );
});

test("a selection takes in its question marks and its bracket's partner", () => {
  for (const [part, whole] of [
    ["Leer o no", "¿Leer o no?"],
    ["rural (Lima", "rural (Lima)"],
    ["2019", "2019"],
    ["Lima), 14", "(Lima), 14"],
  ]) {
    assert.equal(passage.slice(passage.complete(at(part))), whole);
  }
});

test("labelling part of a field leaves the rest without loose punctuation", () => {
  assert.deepEqual(labelled({ title: "Aula rural (Lima), 14(3), 5-9" }, "14", "volume"), [
    "title: Aula rural (Lima)",
    "volume: 14",
    "title: (3), 5-9",
  ]);
});

test("words beside a field join it, and words inside it narrow it", () => {
  assert.deepEqual(labelled({ author: "Vega" }, "J", "author"), ["author: Vega, J"]);
  assert.deepEqual(labelled({ title: "Aula rural (Lima)" }, "Aula rural", "title"), ["title: Aula rural"]);
});

test("fields with words between them, and two addresses, stay apart", () => {
  assert.deepEqual(labelled({ note: "Vega" }, "2019", "note"), ["note: Vega", "note: 2019"]);
  assert.deepEqual(labelled({ url: "a.org" }, "b.org", "url"), ["url: a.org", "url: b.org"]);
});

test("a field that grows takes words from its neighbour", () => {
  const spans = spansOf(passage, { author: "Vega", year: "J. (2019)" });
  assert.deepEqual(read(passage, resize(passage, spans, spans[0], at("Vega, J"))), ["author: Vega, J", "year: 2019"]);
});

test("moving by field stops at words that have no label", () => {
  const selector = new Selector(passage, spansOf(passage, { author: "Vega, J", title: "¿Leer o no?" }), false);
  const second = selector.part(selector.part(null, 1), 1);
  assert.deepEqual([passage.slice(second), second.origin], ["2019", undefined]);
  assert.equal(selector.part(second, 1).origin.field.label, "title");
});

test("a selection shrinks past a mark that it would take back, and extends either way", () => {
  const selector = new Selector(passage, [], false);
  assert.equal(passage.slice(selector.extend(at("¿Leer o no?"), -1)), "¿Leer o");
  assert.equal(passage.slice(selector.extend(selector.extend(at("J"), -1), 1)), "J");
  assert.equal(passage.slice(selector.extend(at("J"), -1)), "Vega, J");
  assert.equal(passage.slice(selector.phrase(at("rural"), 1)), "Aula rural");
});

test("any run of edits keeps spans in order, apart and on whole characters, and can be undone", () => {
  const random = chance(2);
  for (let round = 0; round < 150; round++) {
    const text = passageOf(awkwardText(random));
    const starts = new Set(text.characters.map(({ start }) => start));
    const ends = new Set(text.characters.map(({ end }) => end));
    const undoStack = new UndoStack([]);
    const seen = ["[]"];
    let selection = null;
    for (let step = 0; step < 30; step++) {
      const selector = new Selector(text, undoStack.present, random.below(3) === 0);
      const move = random.pick(selection ? ["step", "part", "phrase", "extend", "extend", "extendOverPart"] : ["step"]);
      selection = selector[move](selection, random.pick([1, 1, -1]));
      if (!selection) break;
      const { origin, start, end } = selection;
      const label = random.pick(["title", "url", "year", null]);
      let spans = label
        ? applyLabel(text, undoStack.present, selection, label)
        : clear(text, undoStack.present, selection);
      if (origin) spans = resize(text, origin.spans, origin.field, selection);
      const context = JSON.stringify({ text: text.text, selection, spans });
      const holder = spans.find((span) => span.start <= start && end <= span.end);
      assert.equal(holder?.label, origin?.field.label ?? label ?? undefined, context);
      spans.forEach((span, index) => {
        assert.ok(span.start < span.end && span.start >= (spans[index - 1]?.end ?? 0), context);
        assert.ok(starts.has(span.start) && ends.has(span.end), context);
      });
      undoStack.push(spans);
      seen.push(JSON.stringify(spans));
    }
    for (const state of seen.reverse()) {
      assert.equal(JSON.stringify(undoStack.present), state);
      undoStack.move(-1);
    }
  }
});

test("a new edit forgets what could have been redone", () => {
  const undoStack = new UndoStack("a");
  undoStack.push("b");
  undoStack.move(-1);
  undoStack.push("c");
  assert.deepEqual([undoStack.peek(-1), undoStack.present, undoStack.peek(1)], ["a", "c", undefined]);
});
