/** One open reference: its state on the server, the person's work and their selection. */

import { Passage } from "./passage.js";
import { setup } from "./setup.js";
import { missingFrom, sameSpans } from "./spans.js";
import { UndoStack } from "./undo-stack.js";
import { differences, sameWork, workOf } from "./work.js";

/** @import { BuiltRecord, Change, Reference, Selected, Span, Work } from "./types" */

const BEFORE_REVIEW = ["pending", "returned"];

/**
 * A whole labelling that one key brings.
 * @typedef {object} Option
 * @property {string} source
 * @property {Partial<Work> & { spans: Span[] }} work
 * @property {number | null} [confidence]
 * @property {boolean} [isSide] An annotator's, in a disagreement.
 * @property {BuiltRecord | null} [record]
 */

export class OpenReference {
  /** @type {Selected | null} */
  selection = null;
  /** The records built so far, each with its work. @type {{ work: Work, record: BuiltRecord }[]} */
  records = [];
  /** By text. @type {Map<string, Passage>} */
  #passages = new Map();

  /** @param {Reference} reference */
  constructor(reference) {
    this.id = reference.id;
    this.reference = reference;
    // Fixed now, so that a reviewer who goes back to their own annotation does not approve it.
    this.isReview =
      setup.mode === "review" ||
      (setup.mode === "reference" && reference.can.review && !BEFORE_REVIEW.includes(reference.status));
    /** A disagreement is not settled by Enter alone. */
    this.isDecided = isCorrected(reference);
    this.undoStack = new UndoStack(this.#start(reference, 0));
    this.learn(reference);
  }

  get work() {
    return this.undoStack.present;
  }

  get passage() {
    // Until the server has cut a new text into tokens, it is one piece.
    return this.#passages.get(this.work.text) ?? new Passage(this.work.text, []);
  }

  get record() {
    return this.records.findLast(({ work }) => sameWork(work, this.work))?.record;
  }

  get mode() {
    return this.isReview ? "review" : "annotate";
  }

  /** Where the server has it. */
  get path() {
    return `references/${this.id}${this.isReview ? "" : "?mode=annotate"}`;
  }

  get isEditable() {
    return mayChange(this.reference, this.isReview);
  }

  get isDisputed() {
    return this.isReview && this.reference.status === "disputed";
  }

  /** @returns {Option[]} */
  get options() {
    const { sides, readings, text } = this.reference;
    if (text !== this.work.text) return [];
    const people = (this.isDisputed ? sides : []).map((side) => ({
      source: side.user?.name ?? "",
      work: workOf(side, this.work.merges),
      record: side.record,
      isSide: true,
    }));
    const models = (readings ?? []).map(({ source, confidence, spans }) => ({
      source,
      confidence,
      work: { spans, notReference: false },
    }));
    return [...people, ...models].slice(0, 9);
  }

  /** @param {Option} option */
  shows({ work }) {
    return work.notReference ? this.work.notReference : sameWork({ ...this.work, ...work }, this.work);
  }

  /** Take note of the server's state, leaving the work as it is. @param {Reference} reference */
  learn(reference) {
    const { text, tokens, record } = reference;
    const readings = reference.readings ?? (text === this.reference.text ? this.reference.readings : null);
    this.reference = { ...reference, readings };
    this.records.push({ work: workOf(reference), record });
    if (!this.#passages.has(text)) this.#passages.set(text, new Passage(text, tokens));
  }

  /**
   * Show the server's state. Undo brings one's own back, unless someone else changed the text.
   * @param {Reference} reference
   * @param {number} [merged] After a change of one's own: the entries that it added to this one.
   */
  adopt(reference, merged) {
    const isUndoable = merged !== undefined || reference.text === this.work.text;
    this.learn(reference);
    this.isDecided = isCorrected(reference);
    const work = this.#start(reference, this.work.merges + (merged ?? 0));
    if (isUndoable) this.undoStack.push(work);
    else this.undoStack = new UndoStack(work);
    this.selection = null;
  }

  /**
   * The change that stores the work.
   * @param {string} [action] A draft, if none is given.
   * @param {object} [more]
   * @returns {Omit<Change, "id">}
   */
  save(action = this.isReview ? "review_draft" : "draft", more = {}) {
    return { route: "save", work: this.work, body: { action, ...more } };
  }

  /** @param {Reference} reference @param {number} merges @returns {Work} */
  #start(reference, merges) {
    return { ...workOf(reference, merges), ...(this.isDisputed && !this.isDecided && commonGround(reference)) };
  }
}

/** @param {Reference} reference @param {boolean} isReview */
export function mayChange({ can, status }, isReview) {
  return isReview ? can.review && !BEFORE_REVIEW.includes(status) : can.annotate;
}

/** @param {Reference} reference */
function isCorrected({ history, is_draft, spans, predicted }) {
  return is_draft || history.at(0)?.action === "review_draft" || !sameSpans(spans, predicted);
}

/**
 * Where settling starts: what both sides hold, and what one of them shares with the model.
 * @param {Reference} reference
 * @returns {Partial<Work>}
 */
function commonGround({ sides, predicted }) {
  const [first, second = first] = sides.filter((side) => !side.not_a_reference).map((side) => workOf(side));
  if (!first) return {};
  const votes = [...first.spans, ...second.spans, ...predicted];
  const seconded = votes.filter((span, index) => !missingFrom([span], votes.slice(index + 1)).length);
  const spans = seconded.filter((span, index) => missingFrom([span], seconded.slice(0, index)).length);
  const { variables } = differences(first, second);
  const shared = Object.entries(first.corrections).filter(([variable]) => !variables.includes(variable));
  return { spans: spans.sort((a, b) => a.start - b.start), corrections: Object.fromEntries(shared) };
}
