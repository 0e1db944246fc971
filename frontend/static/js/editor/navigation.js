/** Which reference comes next, and which came before. */

import { explain, get, post } from "./api.js";
import { setup } from "./setup.js";
import { OpenReference } from "./open-reference.js";

/** @import { Counts } from "./types" */

const AHEAD = 3;
const BEHIND = 50;
const RENEWALS_PER_LEASE = 3;
const IDLE_LEASES = 3;

export class Unreachable extends Error {}

/** The project's queue, fetched a few references ahead. */
export class QueueNavigation {
  /** @type {OpenReference[]} */
  #behind = [];
  /** @type {OpenReference | null} */
  #current = null;
  /** @type {OpenReference[]} */
  #ahead = [];
  /** @type {Promise<void> | null} */
  #fetching = null;
  #leaseMs = Infinity;
  #renewedAt = Date.now();
  #usedAt = Date.now();
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #renewal;

  /**
   * @param {() => Iterable<number>} unsaved References that the server does not yet know are done.
   * @param {(counts: Counts) => void} onCounts
   */
  constructor(unsaved, onCounts) {
    this.unsaved = unsaved;
    this.onCounts = onCounts;
  }

  get hasPrevious() {
    return this.#behind.length > 0;
  }

  /** @param {number} id */
  find(id) {
    return [...this.#held(), ...this.#behind].find((opened) => opened.id === id);
  }

  async next() {
    if (this.#current) this.#behind = [...this.#behind.slice(-BEHIND), this.#current];
    this.#current = null;
    this.#usedAt = Date.now();
    // After a long pause, others may have been given what was fetched ahead.
    if (this.#usedAt - this.#renewedAt > this.#leaseMs) this.#ahead = [];
    if (!this.#ahead.length) await this.#fetching?.catch(() => {});
    if (!this.#ahead.length) await this.#fetch();
    this.#current = this.#ahead.shift() ?? null;
    if (this.#current && this.#ahead.length < AHEAD) this.#fetch().catch(() => {});
    return this.#current;
  }

  async previous() {
    if (this.#current) this.#ahead.unshift(this.#current);
    return (this.#current = this.#behind.pop() ?? null);
  }

  /** @param {OpenReference} opened */
  putNext(opened) {
    this.#ahead.unshift(opened);
  }

  /** @param {number} id */
  forget(id) {
    this.#ahead = this.#ahead.filter((opened) => opened.id !== id);
    this.#behind = this.#behind.filter((opened) => opened.id !== id);
    if (this.#current?.id === id) this.#current = null;
  }

  /** Let others have what was fetched but not begun. */
  leave() {
    const unsaved = [...this.unsaved()];
    const untouched = this.#held().filter((opened) => !opened.undoStack.peek(-1) && !unsaved.includes(opened.id));
    if (untouched.length) post("queue/release", { ids: untouched.map((opened) => opened.id) });
  }

  #held() {
    return this.#current ? [this.#current, ...this.#ahead] : this.#ahead;
  }

  #fetch() {
    return (this.#fetching ??= this.#ask().finally(() => (this.#fetching = null)));
  }

  async #ask() {
    const exclude = [...new Set([...this.#held().map((opened) => opened.id), ...this.unsaved()])].slice(0, 100);
    const count = Math.max(0, AHEAD - this.#ahead.length);
    const reply = await post("queue/next", { mode: setup.mode, ...setup.queue, count, exclude });
    if (reply.status !== 200) throw new Unreachable(explain(reply));
    for (const reference of reply.data.results) {
      if (this.#held().some((opened) => opened.id === reference.id)) continue;
      this.forget(reference.id);
      this.#ahead.push(new OpenReference(reference));
    }
    this.onCounts(reply.data.counts);
    this.#renewedAt = Date.now();
    this.#leaseMs = reply.data.lease_seconds * 1000;
    this.#renewLater();
  }

  /** A tab that was forgotten stops renewing, so that its references return to the queue. */
  #renewLater() {
    clearTimeout(this.#renewal);
    if (!this.#current && !this.#ahead.length) return;
    if (Date.now() - this.#usedAt > IDLE_LEASES * this.#leaseMs) return;
    this.#renewal = setTimeout(
      () => this.#fetch().catch(() => this.#renewLater()),
      this.#leaseMs / RENEWALS_PER_LEASE,
    );
  }
}

/** One reference opened by its address, and from there its document in order. */
export class DocumentNavigation {
  /** @type {Map<number, OpenReference>} */
  #loaded = new Map();
  /** @type {OpenReference | null} */
  #current = null;

  get hasPrevious() {
    return Boolean(this.#current?.reference.previous_id);
  }

  /** @param {number} id */
  find(id) {
    return this.#loaded.get(id);
  }

  next() {
    return this.#current ? this.#step(this.#current, "next_id") : this.#visit(setup.referenceId);
  }

  previous() {
    return this.#current ? this.#step(this.#current, "previous_id") : this.#visit(null);
  }

  /** @param {OpenReference} opened */
  putNext(opened) {
    this.#loaded.set(opened.id, opened);
  }

  /** @param {number} id */
  forget(id) {
    this.#loaded.delete(id);
  }

  leave() {}

  /** @param {OpenReference} from @param {"next_id" | "previous_id"} side */
  async #step(from, side) {
    try {
      return await this.#visit(from.reference[side]);
    } catch (error) {
      // Someone may have deleted or merged the neighbour since it was named.
      const { status, data } = await get(`references/${from.id}`);
      if (status !== 200 || data[side] === from.reference[side]) throw error;
      return this.#visit(data[side]);
    }
  }

  /** With no id, as at the document's end, it stays where it is. @param {number | null} id */
  async #visit(id) {
    if (id === null) return this.#current;
    this.#current = await this.#load(id);
    history.replaceState(null, "", setup.references + id);
    const following = this.#current.reference.next_id;
    if (following) this.#load(following).catch(() => {});
    return this.#current;
  }

  /** @param {number} id */
  async #load(id) {
    const known = this.#loaded.get(id);
    if (known) return known;
    const reply = await get(`references/${id}`);
    if (reply.status !== 200) throw new Unreachable(explain(reply));
    const opened = this.#loaded.get(id) ?? new OpenReference(reply.data);
    this.#loaded.set(id, opened);
    return opened;
  }
}
