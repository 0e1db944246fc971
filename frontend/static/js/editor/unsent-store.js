/** Where unsent changes outlive the page. Each tab writes under keys of its own. */

import { newId } from "./saves.js";

/** @import { Unsent } from "./types" */

export class UnsentStore {
  /** False once the browser has refused to store something. */
  isWorking = true;
  #storage;
  #prefix;
  #own;

  /**
   * @param {() => Storage} storage A function, for merely naming it throws where it is forbidden.
   * @param {string} scope Keeps people and projects apart.
   */
  constructor(storage, scope) {
    this.#storage = storage;
    this.#prefix = `refmine:unsaved:${scope}:`;
    this.#own = `${this.#prefix}${newId()}:`;
  }

  /** @param {Unsent} unsent */
  put(unsent) {
    this.#attempt((storage) =>
      storage.setItem(this.#own + unsent.id, JSON.stringify({ ...unsent, refusal: undefined })),
    );
  }

  /** @param {number} id */
  remove(id) {
    this.#attempt((storage) => storage.removeItem(this.#own + id));
  }

  /**
   * Take what other pages stored, at most one set a reference. If such a page is still open both
   * will send it, which does no harm: the server knows a change that it has already had.
   * @param {(id: number) => boolean} wanted
   */
  adopt(wanted) {
    /** @type {Map<number, Unsent>} */
    const all = new Map();
    this.#attempt((storage) => {
      for (const key of Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? "")) {
        if (!key.startsWith(this.#prefix) || key.startsWith(this.#own)) continue;
        const unsent = read(storage.getItem(key));
        if (!unsent || all.has(unsent.id) || !wanted(unsent.id)) continue;
        all.set(unsent.id, unsent);
        this.put(unsent);
        storage.removeItem(key);
      }
    });
    return [...all.values()];
  }

  /** @param {(storage: Storage) => void} action */
  #attempt(action) {
    try {
      action(this.#storage());
    } catch {
      this.isWorking = false;
    }
  }
}

/** @param {string | null} stored @returns {Unsent | null} */
function read(stored) {
  try {
    const unsent = JSON.parse(stored ?? "");
    return unsent.changes.length ? { base: null, ...unsent, changes: unsent.changes.map(upgraded) } : null;
  } catch {
    return null;
  }
}

/** In the first release, the authors were the only correction. @param {any} change */
function upgraded(change) {
  if (!change.work || change.work.corrections) return change;
  const { authors, ...work } = change.work;
  const { action, comment } = change.body;
  return { ...change, body: { action, comment }, work: { ...work, corrections: authors ? { author: authors } : {} } };
}
