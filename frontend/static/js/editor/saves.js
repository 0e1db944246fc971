/**
 * Changes on their way to the server. Each is stored in the browser before it is sent, and
 * forgotten only when the server has it or the person gives it up.
 */

import { sameSpans } from "./spans.js";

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
   * @param {Pick<Reference, "id" | "version" | "text">} reference
   * @param {Omit<Change, "id">} change
   */
  add({ id, version, text }, change) {
    const unsent = this.byReference.get(id) ?? { id, version, text, changes: [], failures: 0 };
    this.byReference.set(id, unsent);
    const last = unsent.changes.at(-1);
    const replaced = last && isDraft(last) && !last.tried && change.route === "save" && unsent.changes.pop();
    unsent.changes.push({
      ...change,
      id: newId(),
      body: { ...(replaced ? replaced.body : {}), ...change.body },
    });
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
    const isRepeat = change.tried;
    change.tried = true;
    this.#uses.unsentStore.put(unsent);
    const body = { ...change.body, save_id: change.id, version: unsent.version };
    const { status, data } = await this.#uses.post(`references/${unsent.id}/${change.route}`, body);
    this.signedOut = status === 401;
    unsent.failures = WORTH_RETRYING.has(status) || status >= 500 ? unsent.failures + 1 : 0;
    if (unsent.failures) return;
    const theirs = data.reference;
    // A repeat is answered with the present state, which may hold someone's later work.
    const overtaken = isRepeat && theirs && unsent.changes.length > 1 && !holds(theirs, change);
    const needless = change.route === "skip" || (status === 409 && isDraft(change) && holds(theirs, change));
    if ((status >= 400 && !needless) || overtaken) {
      unsent.refusal = { detail: data.detail ?? "", theirs };
      return;
    }
    unsent.changes.shift();
    unsent.version = theirs?.version ?? unsent.version;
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

/** crypto.randomUUID is kept from sites without TLS. */
export function newId() {
  const digit = () => (crypto.getRandomValues(new Uint8Array(1))[0] % 16).toString(16);
  return "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, digit);
}

/** Whether the server's state is the one that a change asks for. @param {Reference} reference @param {Change} change */
function holds(reference, { work, body }) {
  return (
    work?.text === reference.text &&
    sameSpans(work.spans, reference.spans) &&
    JSON.stringify(work.authors) === JSON.stringify(reference.authors) &&
    (body.language ?? reference.language) === reference.language &&
    (body.style ?? reference.style) === reference.style
  );
}
