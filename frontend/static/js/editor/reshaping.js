/** Changes that only the server can make: to the text, to where entries part, and from history. */

import { gettext } from "../i18n.js";
import { explain, post } from "./api.js";
import { newId } from "./saves.js";
import { OpenReference, workOf } from "./open-reference.js";

/** @import { Editor } from "./editor.js" */
/** @import { Work } from "./types" */

/** @type {Record<string, number>} */
const MERGES = { merge: 1, split: -1 };

/**
 * @param {Editor} editor
 * @param {OpenReference} opened
 * @param {"text" | "split" | "merge" | "restore"} route
 * @param {object} [body]
 * @returns {Promise<string>} Why it failed, or "".
 */
export function reshape(editor, opened, route, body = {}) {
  return exclusively(editor, async () => {
    const failure = await ask(editor, opened, route, body);
    if (failure) return failure;
    opened.undoStack.push(workOf(opened.reference, opened.work.merges + (MERGES[route] ?? 0)));
    opened.selection = null;
    return "";
  });
}

/**
 * Undo (-1) or redo (1), reversing a split, a merge or a fix of the text where there was one.
 * @param {Editor} editor
 * @param {OpenReference} opened
 * @param {number} direction
 * @returns {Promise<string>} Why it failed, or "".
 */
export async function undoOrRedo(editor, opened, direction) {
  const [before, target] = [opened.work, opened.undoStack.peek(direction)];
  if (!target) return "";
  if (target.text !== before.text) {
    const failure = await exclusively(editor, () => bringText(editor, opened, target));
    if (failure) return failure;
  }
  opened.undoStack.move(direction);
  opened.selection = null;
  editor.store(opened, before);
  return "";
}

/** @param {Editor} editor @param {OpenReference} opened @param {Work} target */
async function bringText(editor, opened, target) {
  const { text, merges } = opened.work;
  let failure = "";
  if (target.merges < merges) failure = await ask(editor, opened, "split", { at: [...target.text].length });
  if (target.merges > merges) {
    await editor.saves.flushAll();
    const fits = unspaced(text + opened.reference.next_text) === unspaced(target.text);
    failure = fits ? await ask(editor, opened, "merge", {}) : gettext("The next entry has changed since.");
  }
  if (!failure && opened.reference.text !== target.text)
    failure = await ask(editor, opened, "text", { text: target.text });
  // The server may have trimmed it, and then the old offsets would be wrong.
  if (opened.reference.text !== target.text) failure ||= gettext("That text cannot be brought back exactly.");
  if (failure && opened.reference.text !== opened.work.text) opened.adopt(opened.reference);
  return failure;
}

/** @param {Editor} editor @param {OpenReference} opened @param {string} route @param {object} body */
async function ask(editor, opened, route, body) {
  if (!(await editor.saves.flush(opened.id))) return gettext("Your earlier changes must be saved first.");
  const signed = { ...body, save_id: newId(), version: opened.reference.version };
  const reply = await post(`references/${opened.id}/${route}`, signed);
  if (reply.status === 409) opened.adopt(reply.data.reference);
  if (reply.status !== 200) return explain(reply);
  const { reference, created, removed_id, counts } = reply.data;
  opened.learn(reference);
  if (created) editor.navigation.putNext(new OpenReference(created));
  if (removed_id) editor.navigation.forget(removed_id);
  editor.counts = { ...editor.counts, ...counts };
  return "";
}

/** @param {Editor} editor @param {() => Promise<string>} task */
async function exclusively(editor, task) {
  editor.isBusy = true;
  editor.changed();
  try {
    return await task();
  } finally {
    editor.isBusy = false;
    // Once the caller has put the work in step with the new text.
    setTimeout(() => editor.changed());
  }
}

/** @param {string} text */
function unspaced(text) {
  return text.replace(/\s/g, "");
}
