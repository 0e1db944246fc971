/**
 * Changes on their way to the server. Each is stored in the browser before it is sent, and
 * forgotten only when the server has it or the person gives it up.
 */

import { editsOf, sameWork, workOf } from "./work.js";

/** @import { Change, Unsent, Reference, Reply } from "./types" */

const DRAFT_DELAY_MS = 400;
const LONGEST_WAIT_MS = 15_000;
const WORTH_RETRYING = new Set([0, 401, 408, 429]);

/**
 * @typedef {object} Dependencies
 * @property {(path: string, body: object) => Promise<Reply>} post
 * @property {import("./unsent-store.js").UnsentStore} unsentStore
 * @property {(id: number, change: Change, data: any) => void} onLanded
 * @property {() => void} onChange
 */

export class SaveQueue {
  /** @type {Map<number, Unsent>} */
  byReference = new Map();
  signedOut = false;
  /** @type {Map<number, ReturnType<typeof setTimeout>>} */
  #timers = new Map();
  /** @type {Map<number, Promise<void>>} */
  #sending = new Map();
  #uses;

  /** @param {Dependencies} dependencies */
  constructor(dependencies) {
    this.#uses = dependencies;
  }

  get state() {
    const all = [...this.byReference.values()];
    if (all.some((unsent) => unsent.refusal)) return "blocked";
    if (all.some((unsent) => unsent.failures)) return "failing";
    return all.length ? "saving" : "saved";
  }

  /** Take over and send what earlier pages left. */
  async resume() {
    // Two tabs may have left changes to one reference: the second then meets a conflict.
    for (let left; (left = this.#uses.unsentStore.adopt((id) => !this.byReference.has(id))).length;) {
      for (const unsent of left) this.byReference.set(unsent.id, { ...unsent, failures: 0, refusal: undefined });
      await Promise.all(left.map((unsent) => this.flush(unsent.id)));
    }
  }

  /**
   * @param {Reference} reference The server's state, as the person had it.
   * @param {Omit<Change, "id">} change
   */
  add(reference, change) {
    const { id } = reference;
    const start = { version: reference.version, base: workOf(reference) };
    const unsent = this.byReference.get(id) ?? { id, ...start, changes: [], failures: 0 };
    if (!unsent.changes.some(isVersioned)) Object.assign(unsent, start);
    this.byReference.set(id, unsent);
    const last = unsent.changes.at(-1);
    if (last && isDraft(last) && !last.tried && change.work) unsent.changes.pop();
    unsent.changes.push({ ...change, id: newId() });
    this.#note(unsent);
    if (unsent.failures) return;
    if (isDraft(change)) this.#later(id, DRAFT_DELAY_MS);
    else this.flush(id);
  }

  /** Send a reference's changes now, and say whether they all landed. @param {number} id */
  async flush(id) {
    clearTimeout(this.#timers.get(id));
    const unsent = this.byReference.get(id);
    if (unsent && !unsent.refusal && !this.#sending.has(id)) this.#sending.set(id, this.#drain(unsent));
    await this.#sending.get(id);
    return !this.byReference.has(id);
  }

  flushAll() {
    return Promise.all([...this.byReference.keys()].map((id) => this.flush(id)));
  }

  /** Send again what was refused. @param {number} id */
  retry(id) {
    delete this.byReference.get(id)?.refusal;
    this.#uses.onChange();
    this.flush(id);
  }

  /** Whether a reference's text or labels wait for the server to make them. @param {number} id */
  isReshaping(id) {
    return Boolean(this.byReference.get(id)?.changes.some(isReshaping));
  }

  /** Stop sending a reference's changes, and hand them back. @param {number} id */
  withdraw(id) {
    const changes = this.byReference.get(id)?.changes ?? [];
    this.byReference.delete(id);
    this.#uses.unsentStore.remove(id);
    this.#uses.onChange();
    return changes;
  }

  /** @param {Unsent} unsent */
  async #drain(unsent) {
    do {
      await this.#send(unsent, unsent.changes[0]);
    } while (unsent.changes.length && !unsent.failures && !unsent.refusal);
    this.#sending.delete(unsent.id);
    if (!unsent.changes.length) return void this.withdraw(unsent.id);
    this.#note(unsent);
    if (unsent.failures) this.#later(unsent.id, Math.min(500 * 2 ** unsent.failures, LONGEST_WAIT_MS));
  }

  /** @param {Unsent} unsent @param {Change} change */
  async #send(unsent, change) {
    change.tried = true;
    this.#uses.unsentStore.put(unsent);
    const edits = change.work && editsOf(change.work, unsent.base);
    const body = { ...edits, ...change.body, save_id: change.id, version: unsent.version };
    const { status, data } = await this.#uses.post(`references/${unsent.id}/${change.route}`, body);
    this.signedOut = status === 401;
    unsent.failures = WORTH_RETRYING.has(status) || status >= 500 ? unsent.failures + 1 : 0;
    if (unsent.failures) return;
    const theirs = data.reference;
    const isThere = status === 409 && isDraft(change) && change.work && sameWork(change.work, workOf(theirs));
    if (status >= 400 && change.route !== "skip" && !isThere) {
      unsent.refusal = { detail: data.detail ?? "", theirs, isGone: status === 404 };
      return;
    }
    unsent.changes.shift();
    if (data.overtaken && unsent.changes.some(isVersioned)) {
      // It had landed before, and someone has saved since: what follows must not go over their work.
      unsent.base = change.work ?? null;
      unsent.refusal = { detail: "", theirs };
      return;
    }
    // The details that were not sent stay as the person saw them, so that they never are.
    if (theirs) [unsent.version, unsent.base] = [theirs.version, change.work ?? workOf(theirs)];
    this.#uses.onLanded(unsent.id, change, data);
  }

  /** @param {Unsent} unsent */
  #note(unsent) {
    this.#uses.unsentStore.put(unsent);
    this.#uses.onChange();
  }

  /** @param {number} id @param {number} delay */
  #later(id, delay) {
    clearTimeout(this.#timers.get(id));
    this.#timers.set(
      id,
      setTimeout(() => this.flush(id), delay),
    );
  }
}

/** @param {Pick<Change, "body">} change */
export function isDraft({ body }) {
  return body.action === "draft" || body.action === "review_draft";
}

/** Whether it holds only for the version that the person saw. @param {Change} change */
export function isVersioned({ route }) {
  return route !== "skip" && route !== "comments";
}

/** @param {Change} change */
export function isReshaping(change) {
  return isVersioned(change) && change.route !== "save";
}

/** @param {Change} change @returns {string[]} */
export function commentOf({ route, body }) {
  return [route === "comments" ? body.text : body.comment].filter(Boolean);
}

/** crypto.randomUUID is kept from sites without TLS. */
export function newId() {
  const digit = () => (crypto.getRandomValues(new Uint8Array(1))[0] % 16).toString(16);
  return "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, digit);
}
