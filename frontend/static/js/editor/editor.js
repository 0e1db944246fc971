/** The editor's state, and the changes to it that need no waiting. It fires `change` to be drawn. */

import { get, post } from "./api.js";
import { DocumentNavigation, QueueNavigation, Unreachable } from "./navigation.js";
import { isDraft, SaveQueue } from "./saves.js";
import { Selector } from "./selection.js";
import { setup } from "./setup.js";
import { labelling, recordKey } from "./open-reference.js";
import { UnsentStore } from "./unsent-store.js";
import { sameSpans } from "./spans.js";

/** @import { OpenReference } from "./open-reference.js" */
/** @import { Change, Counts, Selected, Span, Work } from "./types" */

const RETRY_MS = 5_000;

export class Editor extends EventTarget {
  /** @type {OpenReference | null} */
  opened = null;
  /** @type {"loading" | "ready" | "empty" | "unreachable"} */
  phase = "loading";
  /** Why the next reference could not be had. */
  trouble = "";
  /** @type {Counts | null} */
  counts = null;
  byCharacter = false;
  /** True while the server changes the text; nothing else may happen then. */
  isBusy = false;
  unsentStore = new UnsentStore(() => localStorage, `${setup.user.id}:${setup.api}`);
  /** @type {SaveQueue} */
  saves = new SaveQueue({
    post,
    unsentStore: this.unsentStore,
    onLanded: (id, change, data) => this.#landed(id, change, data),
    onChange: () => this.changed(),
  });
  navigation =
    setup.mode === "reference"
      ? new DocumentNavigation()
      : new QueueNavigation(
          () => this.saves.byReference.keys(),
          (counts) => this.count(counts),
        );

  changed() {
    this.dispatchEvent(new Event("change"));
  }

  async start() {
    await this.saves.resume();
    if (setup.mode === "reference") this.#recount();
    await this.go(1);
  }

  /** Show the next (1) or the previous (-1) reference. @param {number} direction */
  async go(direction) {
    this.phase = "loading";
    this.changed();
    try {
      this.#open(await (direction > 0 ? this.navigation.next() : this.navigation.previous()));
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
      [this.opened, this.phase, this.trouble] = [null, "unreachable", error.message];
      setTimeout(() => this.phase === "unreachable" && this.go(direction), RETRY_MS);
    }
    this.changed();
    if (direction < 0 || setup.mode === "reference") this.refresh();
  }

  /** Catch up with what others did to a reference that has been open for a while. */
  async refresh(opened = this.opened) {
    if (!opened || this.saves.byReference.has(opened.id)) return;
    const { work, reference } = opened;
    const { status, data } = await get(`references/${opened.id}`);
    const isStill = opened.work === work && opened.reference === reference && !this.saves.byReference.has(opened.id);
    if (status !== 200 || !isStill || this.isBusy) return;
    if (data.version === reference.version) opened.learn(data);
    else opened.adopt(data);
    this.changed();
  }

  /** @param {OpenReference} opened */
  selector(opened, byCharacter = this.byCharacter) {
    return new Selector(opened.passage, opened.work.spans, byCharacter);
  }

  /** @param {OpenReference} opened @param {Selected | null} selection */
  select(opened, selection) {
    opened.selection = selection;
    this.changed();
  }

  /**
   * @param {OpenReference} opened
   * @param {Partial<Work>} changes
   * @param {Selected | null} [selection]
   */
  edit(opened, changes, selection = null) {
    const before = opened.work;
    const { spans } = changes;
    const keepsAuthors = !spans || sameSpans(authorSpans(spans), authorSpans(before.spans));
    const after = {
      ...before,
      authors: keepsAuthors ? before.authors : null,
      notReference: before.notReference && !spans,
      ...changes,
    };
    opened.selection = selection;
    opened.isDecided ||= Boolean(spans);
    if (JSON.stringify(after) === JSON.stringify(before)) return this.changed();
    opened.undoStack.push(after);
    this.store(opened, before);
  }

  /** Save the work, and bring the record up to date. @param {OpenReference} opened @param {Work} before */
  store(opened, before) {
    this.saves.add(opened.reference, opened.draft(before));
    this.buildRecord(opened);
  }

  /** @param {OpenReference} opened */
  async buildRecord(opened) {
    const { work } = opened;
    if (opened.records.has(recordKey(work))) return;
    const { status, data } = await post(`references/${opened.id}/preview`, labelling(work));
    if (status === 200 && opened.passage.text === work.text) opened.records.set(recordKey(work), data);
    this.changed();
  }

  /** Send a reference on its way and show the next. @param {OpenReference} opened @param {Omit<Change, "id">} change */
  finish(opened, change) {
    this.saves.add(opened.reference, change);
    opened.selection = null;
    return this.go(1);
  }

  /** @param {Counts} counts */
  count(counts) {
    this.counts = { ...this.counts, ...counts };
    this.changed();
  }

  /** @param {OpenReference | null} opened */
  #open(opened) {
    this.opened = opened;
    this.phase = opened ? "ready" : "empty";
    if (!opened) return void this.#recount();
    // After a reload, work that has still not landed is shown over the server's.
    const waiting = this.saves.byReference.get(opened.id)?.changes.findLast((change) => change.work)?.work;
    if (waiting && waiting.text === opened.work.text && !opened.undoStack.peek(-1) && waiting !== opened.work) {
      opened.undoStack.push(waiting);
    }
    this.buildRecord(opened);
  }

  async #recount() {
    await this.saves.flushAll();
    const { status, data } = await get("counts");
    if (status === 200) this.count(data);
  }

  /** @param {number} id @param {Change} change @param {any} data */
  #landed(id, change, data) {
    const opened = this.navigation.find(id);
    if (data.counts) this.counts = { ...this.counts, ...data.counts };
    if (change.route === "comments") opened?.reference.comments.push(data);
    if (!opened || !data.reference) return;
    // A reply may bring someone's later work, which must be seen before it is saved over.
    const isLast = !this.saves.byReference.get(id)?.changes.some((waiting) => waiting.work);
    const differs =
      data.reference.text !== opened.work.text || !sameSpans(data.reference.spans, opened.work.spans);
    if (isLast && differs) opened.adopt(data.reference);
    else opened.learn(data.reference);
    if (!isDraft(change)) opened.isDecided = false;
  }
}

/** @param {Span[]} spans */
function authorSpans(spans) {
  return spans.filter((span) => span.label === "author");
}
