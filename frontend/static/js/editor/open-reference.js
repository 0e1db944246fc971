/** One open reference: its state on the server, the person's work and their selection. */

import { Passage } from "./passage.js";
import { setup } from "./setup.js";
import { missingFrom, sameSpans } from "./spans.js";
import { UndoStack } from "./undo-stack.js";

/** @import { BuiltRecord, Change, Reference, Selected, Span, Work } from "./types" */

const BEFORE_REVIEW = ["pending", "returned"];

/**
 * A whole labelling that one key brings.
 * @typedef {object} Option
 * @property {string} source
 * @property {Partial<Work> & { spans: Span[] }} work
 * @property {number | null} [confidence]
 * @property {boolean} [isSide] An annotator's, in a disagreement.
 */

export class OpenReference {
  /** @type {Selected | null} */
  selection = null;
  /** The records built so far, by `recordKey`. @type {Map<string, BuiltRecord>} */
  records = new Map();

  /** @param {Reference} reference */
  constructor(reference) {
    this.id = reference.id;
    this.reference = reference;
    this.passage = new Passage(reference.text, reference.tokens);
    // Fixed now, so that a reviewer who goes back to their own annotation does not approve it.
    this.isReview =
      setup.mode === "review" ||
      (setup.mode === "reference" && reference.can.review && !BEFORE_REVIEW.includes(reference.status));
    /** A disagreement is not settled by Enter alone. */
    this.isDecided =
      reference.history.at(0)?.action === "review_draft" || !sameSpans(reference.spans, reference.predicted);
    const start = this.isDisputed && !this.isDecided ? commonGround(reference) : {};
    this.undoStack = new UndoStack({ ...workOf(reference), ...start });
    this.learn(reference);
  }

  get work() {
    return this.undoStack.present;
  }

  get isEditable() {
    const { can, status } = this.reference;
    return this.isReview ? can.review && !BEFORE_REVIEW.includes(status) : can.annotate;
  }

  get isDisputed() {
    return this.isReview && this.reference.status === "disputed";
  }

  /** @returns {Option[]} */
  get options() {
    const { sides, readings } = this.reference;
    const people = (this.isDisputed ? sides : []).map(({ user, spans, authors, not_a_reference }) => ({
      source: user?.name ?? "",
      work: { spans, authors, notReference: not_a_reference },
      isSide: true,
    }));
    const models = (readings ?? []).map(({ source, confidence, spans }) => ({
      source,
      confidence,
      work: { spans },
    }));
    return [...people, ...models].slice(0, 9);
  }

  /** @param {Option} option */
  shows({ work }) {
    const { spans, authors = this.work.authors, notReference = false } = work;
    if (notReference || this.work.notReference) return notReference === this.work.notReference;
    return sameSpans(spans, this.work.spans) && JSON.stringify(authors) === JSON.stringify(this.work.authors);
  }

  /** Take note of the server's state, leaving the work as it is. @param {Reference} reference */
  learn(reference) {
    const sameText = reference.text === this.passage.text;
    const readings = reference.readings ?? (sameText ? this.reference.readings : null);
    this.reference = { ...reference, readings };
    this.records.set(recordKey(workOf(reference)), reference.record);
    if (sameText) return;
    this.passage = new Passage(reference.text, reference.tokens);
    this.selection = null;
  }

  /** Show someone else's state. Undo brings one's own back, unless the text changed. @param {Reference} reference */
  adopt(reference) {
    const work = workOf(reference, this.work.merges);
    if (reference.text === this.work.text) this.undoStack.push(work);
    else this.undoStack = new UndoStack(work);
    this.selection = null;
    this.learn(reference);
  }

  /**
   * The request that stores the work.
   * @param {string} action
   * @param {object} [more]
   * @returns {Omit<Change, "id">}
   */
  save(action, more) {
    const { work } = this;
    return { route: "save", work, body: { action, ...labelling(work), ...more } };
  }

  /** @param {Work} before */
  draft(before) {
    // Language and style are shared with a blind partner, so they are sent only when changed.
    const { language, style } = this.work;
    return this.save(this.isReview ? "review_draft" : "draft", {
      ...(language !== before.language && { language }),
      ...(style !== before.style && { style }),
    });
  }
}

/** @param {Reference} reference @returns {Work} */
export function workOf({ text, spans, authors, not_a_reference, language, style }, merges = 0) {
  return { text, spans, authors, notReference: not_a_reference, language, style, merges };
}

/**
 * Where settling starts: what both sides hold, and what one of them shares with the model.
 * @param {Reference} reference
 * @returns {Partial<Work>}
 */
function commonGround({ sides, predicted }) {
  const [first, second = first] = sides.filter((side) => !side.not_a_reference);
  if (!first) return {};
  const votes = [...first.spans, ...second.spans, ...predicted];
  const seconded = votes.filter((span, index) => !missingFrom([span], votes.slice(index + 1)).length);
  const spans = seconded.filter((span, index) => missingFrom([span], seconded.slice(0, index)).length);
  const isSameSplit = JSON.stringify(first.authors) === JSON.stringify(second.authors);
  return { spans: spans.sort((a, b) => a.start - b.start), authors: isSameSplit ? first.authors : null };
}

/** @param {Work} work */
export function labelling({ spans, authors }) {
  return { spans: spans.map(({ label, start, end }) => ({ label, start, end })), authors };
}

/** @param {Work} work */
export function recordKey(work) {
  return JSON.stringify([work.text, labelling(work)]);
}
