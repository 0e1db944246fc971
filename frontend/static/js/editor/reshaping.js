/** Changes whose result only the server knows: to the text, to where entries part, and from history. */

import { gettext } from "../i18n.js";
import { explain, get } from "./api.js";

/** @import { Editor } from "./editor.js" */
/** @import { OpenReference } from "./open-reference.js" */
/** @import { Change } from "./types" */

/**
 * Send one as any other change is sent. If the server is not reached, it waits in the queue.
 * @param {Editor} editor
 * @param {OpenReference} opened
 * @param {Change["route"]} route
 * @param {object} body
 * @returns {Promise<string>} Why it was refused, or "".
 */
export function reshape(editor, opened, route, body) {
  return editor.exclusively(async () => {
    // Typed words are worth queueing behind other changes. The rest is soon asked for again.
    if (route !== "text" && !(await editor.saves.flush(opened.id))) return unsavedMessage();
    return send(editor, opened, [{ route, body: { ...body, mode: opened.mode } }]);
  });
}

/**
 * Undo (-1) or redo (1), reversing a split or a merge where there was one.
 * @param {Editor} editor
 * @param {OpenReference} opened
 * @param {number} direction
 * @returns {Promise<string>} Why it failed, or "".
 */
export async function undoOrRedo(editor, opened, direction) {
  const target = opened.undoStack.peek(direction);
  if (!target) return "";
  const move = () => {
    opened.undoStack.move(direction);
    opened.selection = null;
  };
  if (target.merges === opened.work.merges) {
    move();
    editor.store(opened);
    return "";
  }
  return editor.exclusively(async () => {
    await editor.saves.flushAll();
    if (editor.saves.byReference.has(opened.id)) return unsavedMessage();
    const isMerge = target.merges > opened.work.merges;
    const body = isMerge ? await otherHalf(opened, target.text) : { at: [...target.text].length };
    if (typeof body === "string") return body;
    move();
    const route = isMerge ? "merge" : "split";
    return send(editor, opened, [{ route, body: { ...body, mode: opened.mode } }, opened.save()]);
  });
}

/**
 * Undo merges with no preview, so the other half must be just as the split left it.
 * @param {OpenReference} opened
 * @param {string} whole
 * @returns {Promise<object | string>} What names it for the server, or why it cannot be merged.
 */
async function otherHalf({ work, reference }, whole) {
  const changed = gettext("The next entry has changed since.");
  if (!reference.next_id) return changed;
  const reply = await get(`references/${reference.next_id}`);
  if (reply.status !== 200) return explain(reply);
  const { id, text, version, history } = reply.data;
  const isAsLeft = history.length === 1 && unspaced(work.text + text) === unspaced(whole);
  return isAsLeft ? { next_id: id, next_text: text, next_version: version } : changed;
}

/** @param {Editor} editor @param {OpenReference} opened @param {Omit<Change, "id">[]} changes */
async function send(editor, opened, changes) {
  for (const change of changes) editor.saves.add(opened.reference, change);
  await editor.saves.flush(opened.id);
  const unsent = editor.saves.byReference.get(opened.id);
  if (!unsent?.refusal) return "";
  const { detail, theirs } = unsent.refusal;
  const [{ route }] = changes;
  // What was typed, or changed before it, is left for the person to compare.
  if (unsent.changes[0].route !== route || (route === "text" && theirs)) return "";
  editor.giveWay(opened.id, theirs);
  return detail || explain({ status: 400, data: {} });
}

function unsavedMessage() {
  return gettext("Your earlier changes must be saved first.");
}

/** @param {string} text */
function unspaced(text) {
  return text.replace(/\s/g, "");
}
