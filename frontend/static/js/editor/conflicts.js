/** A change that the server would not take: both versions are shown, and the person decides. */

import { gettext } from "../i18n.js";
import { get } from "./api.js";
import { showDialog } from "./dialogs.js";
import { byId, byline, element, markedText } from "./elements.js";
import { labelling, workOf } from "./open-reference.js";
import { carryOver, missingFrom } from "./spans.js";

/** @import { Editor } from "./editor.js" */
/** @import { Change, Unsent, Reference } from "./types" */

/** @param {Editor} editor @param {number} [id] Which reference; the first in trouble otherwise. */
export function showConflict(editor, id) {
  const unsent = [...editor.saves.byReference.values()].find((unsent) => unsent.refusal && unsent.id === (id ?? unsent.id));
  if (!unsent?.refusal) return;
  const { detail, theirs } = unsent.refusal;
  drawVersions(unsent, theirs);
  byId("conflict-reason").textContent = detail || gettext("This reference was changed elsewhere.");
  byId("keep-mine").textContent = theirs ? gettext("Keep mine") : gettext("Try again");
  byId("keep-theirs").textContent = theirs ? gettext("Keep the saved version") : gettext("Give up my change");
  showDialog("conflict", (choice) => {
    const changes = editor.saves.withdraw(unsent.id);
    if (choice === "mine") keepMine(editor, unsent, changes, theirs);
    else if (theirs) keepTheirs(editor, changes, theirs);
    else giveUp(editor, unsent.id);
  });
}

/** @param {Unsent} unsent @param {Reference | undefined} theirs */
function drawVersions({ changes, text }, theirs) {
  const work = changes.findLast((change) => change.work)?.work;
  const mine = work?.spans ?? [];
  const comments = changes.flatMap(({ body }) => body.comment ?? body.text ?? []);
  const flagged = () => element("p", {}, element("span.badge.warning", {}, gettext("Not a reference")));
  const comparable = theirs?.text === text ? theirs : undefined;
  byId("conflict-mine").replaceChildren(
    ...(work?.notReference ? [flagged()] : []),
    markedText(text, mine, comparable && ((span) => missingFrom([span], comparable.spans).length > 0)),
    ...comments.map((comment) => element("p.remark", { dir: "auto" }, comment)),
  );
  byId("conflict-saved").hidden = !theirs;
  if (!theirs) return;
  byId("conflict-theirs").replaceChildren(
    ...(theirs.not_a_reference ? [flagged()] : []),
    markedText(theirs.text, theirs.spans, comparable && ((span) => missingFrom([span], mine).length > 0)),
    ...theirs.history
      .slice(0, 1)
      .filter(({ user }) => user)
      .map(byline),
  );
}

/** @param {Editor} editor @param {Unsent} unsent @param {Change[]} changes @param {Reference | undefined} theirs */
function keepMine(editor, unsent, changes, theirs) {
  const opened = editor.navigation.find(unsent.id);
  const moved = theirs && theirs.text !== unsent.text ? changes.map((change) => onto(theirs, change)) : changes;
  if (theirs && opened) {
    opened.adopt(theirs);
    const work = moved.findLast((change) => change.work)?.work;
    if (work) opened.undoStack.push(work);
  }
  for (const { route, body, work } of moved) editor.saves.add(theirs ?? unsent, { route, body, work });
}

/**
 * A change moved onto a text that someone has edited. It becomes a draft, for nobody has yet
 * checked those labels on that text.
 * @param {Reference} theirs
 * @param {Change} change
 * @returns {Change}
 */
function onto(theirs, change) {
  if (!change.work) return change;
  const spans = carryOver(change.work.spans, change.work.text, theirs.text);
  const action = ["draft", "accept", "flag"].includes(change.body.action) ? "draft" : "review_draft";
  const work = { ...workOf(theirs), spans, authors: change.work.authors };
  return { ...change, work, body: { ...change.body, action, ...labelling(work) } };
}

/** @param {Editor} editor @param {Change[]} changes @param {Reference} theirs */
function keepTheirs(editor, changes, theirs) {
  editor.navigation.find(theirs.id)?.adopt(theirs);
  for (const { route, body } of changes) {
    const text = body.comment ?? body.text;
    if (text) editor.saves.add(theirs, { route: "comments", body: { text } });
    else if (route === "skip") editor.saves.add(theirs, { route, body });
  }
  editor.changed();
}

/** @param {Editor} editor @param {number} id */
async function giveUp(editor, id) {
  const { status, data } = await get(`references/${id}`);
  if (status === 200) editor.navigation.find(id)?.adopt(data);
  if (status === 404) {
    editor.navigation.forget(id);
    if (editor.opened?.id === id) editor.go(1);
  }
  editor.changed();
}
