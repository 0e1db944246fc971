/**
 * A value with undo and redo.
 * @template T
 */
export class UndoStack {
  #index = 0;

  /** @param {T} first */
  constructor(first) {
    this.states = [first];
  }

  get present() {
    return this.states[this.#index];
  }

  /** @param {T} state */
  push(state) {
    this.states.splice(++this.#index, Infinity, state);
  }

  /** What undo (-1) or redo (1) would bring. @param {number} direction @returns {T | undefined} */
  peek(direction) {
    return this.states[this.#index + direction];
  }

  /** @param {number} direction */
  move(direction) {
    if (this.peek(direction) !== undefined) this.#index += direction;
  }
}
