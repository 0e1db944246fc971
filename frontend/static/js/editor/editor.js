/** The editor's state, and the changes to it that need no waiting. It fires `change` to be drawn. */

import { get, post } from "./api.js";
import { DocumentNavigation, QueueNavigation, Unreachable } from "./navigation.js";
import { OpenReference } from "./open-reference.js";
import { commentOf, isDraft, isReshaping, isVersioned, SaveQueue } from "./saves.js";
import { Selector } from "./selection.js";
import { setup } from "./setup.js";
import { UnsentStore } from "./unsent-store.js";
import { described, sameValue, sameWork, workOf } from "./work.js";

/** @import { Change, Counts, Reference, Selected, Work } from "./types" */

const RETRY_MS = 5_000;
/** @type {Record<string, number>} */
const MERGED = { merge: 1, split: -1 };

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
  /** True while an answer of the server's is awaited; nothing else may happen then. */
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
    const { status, data } = await get(opened.path);
    const isStill = opened.work === work && opened.reference === reference && !this.saves.byReference.has(opened.id);
    if (status !== 200 || !isStill || this.#isOccupied) return;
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
    const after = { ...before, notReference: before.notReference && !changes.spans, ...changes };
    opened.selection = selection;
    opened.isDecided ||= ["spans", "corrections", "notReference"].some((part) => part in changes);
    if (sameValue(after, before)) return this.changed();
    opened.undoStack.push(after);
    this.store(opened);
  }

  /** Save the work, and bring the record up to date. @param {OpenReference} opened */
  store(opened) {
    this.saves.add(opened.reference, opened.save());
    this.buildRecord(opened);
  }

  /** @param {OpenReference} opened */
  async buildRecord(opened) {
    const { work } = opened;
    if (opened.record) return;
    const { status, data } = await post(`references/${opened.id}/preview`, { ...described(work), new_text: work.text });
    if (status === 200) opened.records.push({ work, record: data });
    this.changed();
  }

  /** Let no command run meanwhile. @template T @param {() => Promise<T>} task */
  async exclusively(task) {
    this.isBusy = true;
    this.changed();
    try {
      return await task();
    } finally {
      this.isBusy = false;
      this.changed();
    }
  }

  /** Give up a reference's refused changes, and show the server's state. @param {number} id @param {Reference} [theirs] */
  giveWay(id, theirs) {
    const [changes, opened] = [this.saves.withdraw(id), this.navigation.find(id)];
    const reference = theirs ?? opened?.reference;
    if (!reference) return;
    if (opened && !sameWork(workOf(reference), opened.work)) opened.adopt(reference);
    else opened?.learn(reference);
    this.resend(reference, changes);
    this.changed();
  }

  /** The comments and skips among withdrawn changes hold for any version. @param {Reference} reference @param {Change[]} changes */
  resend(reference, changes) {
    for (const change of changes) {
      for (const text of commentOf(change)) this.saves.add(reference, { route: "comments", body: { text } });
      if (change.route === "skip") this.saves.add(reference, { route: "skip", body: change.body });
    }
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
    const { counts, reference, created, removed_id, overtaken } = data;
    if (counts) this.counts = { ...this.counts, ...counts };
    if (change.route === "comments") opened?.reference.comments.push(data);
    if (removed_id) this.navigation.forget(removed_id);
    if (!opened || !reference) return;
    if (created) this.navigation.putNext(new OpenReference(created));
    if (this.saves.byReference.get(id)?.changes.some(isVersioned)) opened.learn(reference);
    else if (isReshaping(change)) opened.adopt(reference, overtaken ? undefined : (MERGED[change.route] ?? 0));
    else if (sameWork(workOf(reference), opened.work)) opened.learn(reference);
    else if (!(overtaken && this.#isOccupied)) opened.adopt(reference);
    if (change.route === "save" && !isDraft(change)) opened.isDecided = false;
  }

  /** Someone else's work must not slip in under a dialog: saving will then meet it as a conflict. */
  get #isOccupied() {
    return this.isBusy || Boolean(document.querySelector("dialog[open]"));
  }
}
