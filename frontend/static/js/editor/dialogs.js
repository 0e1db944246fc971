/** The dialogs for comments, the text, merging and history. */

import { find } from "../dom.js";
import { format, gettext } from "../i18n.js";
import { toast } from "../toasts.js";
import { get } from "./api.js";
import { byId, byline, element } from "./elements.js";
import { valueText, variableName } from "./fields.js";
import { reshape } from "./reshaping.js";
import { setup } from "./setup.js";
import { withOriginalBreaks } from "./typing.js";
import { version } from "./versions.js";
import { sameValue, sameWork, workOf } from "./work.js";

/** @import { Editor } from "./editor.js" */
/** @import { OpenReference } from "./open-reference.js" */
/** @import { Reference, Revision, Work } from "./types" */

/**
 * Open a dialog and wait for it to close. It stays open, with the reason, if `submit` fails.
 * @param {string} id
 * @param {(choice: string) => Promise<string | void> | string | void} [submit] Given the button's value.
 * @returns {Promise<boolean>} Whether it was submitted with success.
 */
export function showDialog(id, submit = () => {}) {
  const dialog = find(`#${id}`, HTMLDialogElement);
  const failure = find(".failure", HTMLElement, dialog);
  failure.textContent = "";
  dialog.showModal();
  return new Promise((resolve) => {
    let isWaiting = false;
    dialog.onclose = () => dialog.open || resolve(false);
    dialog.onsubmit = async (event) => {
      event.preventDefault();
      if (isWaiting) return;
      isWaiting = true;
      failure.textContent = (await submit(event.submitter?.getAttribute("value") ?? "")) ?? "";
      isWaiting = false;
      if (failure.textContent) return;
      dialog.close();
      resolve(true);
    };
  });
}

/** @param {"comment" | "send-back"} id @returns {Promise<string>} The comment, or "". */
export async function askForComment(id) {
  const box = textBox(id);
  box.value = "";
  const isGiven = await showDialog(id, () => (box.value.trim() ? "" : gettext("Write a comment first.")));
  return isGiven ? box.value.trim() : "";
}

/** @param {Editor} editor @param {OpenReference} opened */
export function fixText(editor, opened) {
  const { passage, selection } = opened;
  const box = textBox("fix-text");
  box.value = passage.text;
  // The box holds one character where the text has CRLF.
  const place = (/** @type {number} */ end) => passage.slice({ start: 0, end }).replaceAll("\r\n", "\n").length;
  box.setSelectionRange(place(selection?.start ?? passage.length), place(selection?.end ?? passage.length));
  return showDialog("fix-text", () => {
    const text = withOriginalBreaks(passage.text, box.value);
    if (!text.trim()) return gettext("The text cannot be empty. Flag it as not a reference instead.");
    return text === opened.work.text ? "" : reshape(editor, opened, "text", { text });
  });
}

/** @param {Editor} editor @param {OpenReference} opened */
export function confirmMerge(editor, opened) {
  const { reference } = opened;
  const shown = previewed(opened);
  byId("merge-first").textContent = opened.work.text;
  byId("merge-second").textContent = shown.next_text;
  describeNext(opened.work, null);
  let isOpen = true;
  get(`references/${shown.next_id}`).then(
    ({ status, data }) => isOpen && status === 200 && describeNext(opened.work, data),
  );
  showDialog("merge", async (choice) => {
    if (choice === "ask") {
      const text = gettext("Please merge this reference with the next one: they are one.");
      return editor.saves.add(opened.reference, { route: "comments", body: { text } });
    }
    const failure = await reshape(editor, opened, "merge", shown);
    // The preview is out of date, so it must not be confirmed again.
    const isStale = opened.work.text !== reference.text || !sameValue(previewed(opened), shown);
    return failure && isStale ? toast(failure, "warning") : failure;
  }).then(() => (isOpen = false));
}

/** What the server needs in order to merge only what was shown. @param {OpenReference} opened */
function previewed({ reference: { next_id, next_text } }) {
  return { next_id, next_text };
}

/** Whose the next entry is, and what a merge does to their work. @param {Work} work @param {Reference | null} next */
function describeNext({ corrections }, next) {
  const outranked = Object.entries(next?.corrections ?? {})
    .filter(([name, value]) => name in corrections && !sameValue(value, corrections[name]))
    .filter(([name]) => setup.variables[name]?.kind !== "names")
    .map(([name, value]) => `${variableName(name)}: ${valueText(name, value)}`)
    .join("; ");
  const isFinished = next?.can.merge_into_previous === false;
  const notes = [
    next?.held_by && format(gettext("%(name)s has the next entry open, and will be told."), { name: next.held_by }),
    next?.not_a_reference && gettext("The next entry is flagged as not a reference. Merging ends the flag."),
    outranked &&
      format(gettext("These corrections of the next entry give way to this one's: %(values)s"), { values: outranked }),
    isFinished && gettext("The next reference is finished. Ask a reviewer to merge them."),
  ];
  byId("merge-notes").replaceChildren(...notes.flatMap((note) => (note ? element("p.notice", {}, note) : [])));
  byId("ask-reviewer").hidden = !isFinished;
}

/** @param {Editor} editor @param {OpenReference} opened */
export function showHistory(editor, opened) {
  const list = () =>
    byId("revisions").replaceChildren(
      ...opened.reference.history.map((past, index, all) => revision(past, all[index + 1], opened.isEditable)),
    );
  list();
  const { reference } = opened;
  editor.saves.flush(opened.id).then(() => opened.reference !== reference && editor.opened === opened && list());
  showDialog("history", (id) => reshape(editor, opened, "restore", { revision: Number(id) }));
}

/** @param {Revision} past @param {Revision | undefined} before @param {boolean} canRestore */
function revision(past, before, canRestore) {
  const restore = canRestore && element("button.button.small", { value: String(past.id) }, gettext("Restore"));
  const names = past.changed.flatMap((part) => setup.labels[part]?.name ?? setup.variables[part]?.name ?? []);
  const changed = element("span.help", {}, names.join(", "));
  const heading = element("div.row", {}, element("span.badge", {}, past.action_name), byline(past), changed);
  const other = before && !sameWork(workOf(past), workOf(before)) ? workOf(before) : null;
  return element(
    "li.stack.tight",
    {},
    element("div.row.between", {}, heading, restore),
    ...version(workOf(past), other),
  );
}

/** @param {string} id */
function textBox(id) {
  return find(`#${id} textarea`, HTMLTextAreaElement);
}
