/** The dialogs for comments, the text, the authors, merging and history. */

import { find } from "../dom.js";
import { gettext } from "../i18n.js";
import { toast } from "../toasts.js";
import { byId, byline, element, markedText, nameChip } from "./elements.js";
import { reshape } from "./reshaping.js";
import { labelName } from "./setup.js";
import { recordKey } from "./open-reference.js";
import { linesToNames, nameToLine, withOriginalBreaks } from "./typing.js";

/** @import { Editor } from "./editor.js" */
/** @import { OpenReference } from "./open-reference.js" */
/** @import { Name, Revision } from "./types" */

/**
 * Open a dialog and wait for it to close. It stays open, with the reason, if `submit` fails.
 * @param {string} id
 * @param {(choice: string) => Promise<string> | string | void} [submit] Given the button's value.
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
  const place = (/** @type {number} */ end) =>
    passage.slice({ start: 0, end }).replaceAll("\r\n", "\n").length;
  box.setSelectionRange(place(selection?.start ?? passage.length), place(selection?.end ?? passage.length));
  showDialog("fix-text", () => {
    const text = withOriginalBreaks(passage.text, box.value);
    if (!text.trim()) return gettext("The text cannot be empty. Flag it as not a reference instead.");
    return text === opened.work.text ? "" : reshape(editor, opened, "text", { text });
  });
}

/** @param {Editor} editor @param {OpenReference} opened */
export async function editAuthors(editor, opened) {
  const { work } = opened;
  const spans = work.spans.filter(({ label }) => label === "author");
  if (!spans.length) return toast(gettext("Label the authors first."), "info");
  if (!opened.records.has(recordKey(work))) await editor.buildRecord(opened);
  if (editor.opened !== opened || opened.work !== work) return;
  const known = work.authors ?? opened.records.get(recordKey(work))?.csl?.author ?? [];
  const box = textBox("authors");
  const names = () => linesToNames(box.value, known);
  const preview = () =>
    byId("author-preview").replaceChildren(...names().flatMap((name) => [chip(name), " "]));
  byId("author-text").textContent = spans.map((span) => opened.passage.slice(span)).join(" ");
  box.value = known.map(nameToLine).join("\n");
  box.oninput = preview;
  preview();
  showDialog("authors", () => {
    const authors = names().length ? names() : null;
    if (JSON.stringify(authors) !== JSON.stringify(known)) editor.edit(opened, { authors }, opened.selection);
  });
}

/** @param {Editor} editor @param {OpenReference} opened */
export function confirmMerge(editor, opened) {
  byId("merge-first").textContent = opened.work.text;
  byId("merge-second").textContent = opened.reference.next_text;
  showDialog("merge", () => reshape(editor, opened, "merge"));
}

/** @param {Editor} editor @param {OpenReference} opened */
export function showHistory(editor, opened) {
  const list = () =>
    byId("revisions").replaceChildren(
      ...opened.reference.history.map((past) => revision(past, opened.isEditable)),
    );
  list();
  const { reference } = opened;
  editor.saves.flush(opened.id).then(() => opened.reference !== reference && editor.opened === opened && list());
  showDialog("history", (id) => reshape(editor, opened, "restore", { revision: Number(id) }));
}

/** @param {Revision} past @param {boolean} canRestore */
function revision(past, canRestore) {
  const restore =
    canRestore && element("button.button.small", { value: String(past.id) }, gettext("Restore"));
  const changed = element("span.help", {}, past.changed.map(labelName).join(", "));
  const heading = element("div.row", {}, element("span.badge", {}, past.action_name), byline(past), changed);
  const text = markedText(
    past.text,
    past.spans,
    past.changed.length ? ({ label }) => past.changed.includes(label) : undefined,
  );
  return element("li.stack.tight", {}, element("div.row.between", {}, heading, restore), text);
}

/** @param {Name} name */
function chip(name) {
  const [family, ...rest] = name.literal ? [name.literal] : nameToLine(name).split(",");
  return nameChip(family, rest.join(",").trim());
}

/** @param {string} id */
function textBox(id) {
  return find(`#${id} textarea`, HTMLTextAreaElement);
}
