/** A change that the server would not take: both versions are shown, and the person decides. */

import { gettext } from "../i18n.js";
import { get } from "./api.js";
import { showDialog } from "./dialogs.js";
import { byId, byline, element, markedText } from "./elements.js";
import { labelling, workOf } from "./sheet.js";
import { carryOver, missingFrom } from "./spans.js";

/** @import { Editor } from "./editor.js" */
/** @import { Change, Lane, Reference } from "./types" */

/** @param {Editor} editor @param {number} [id] Which reference; the first in trouble otherwise. */
export function showConflict(editor, id) {
  const lane = [...editor.saves.lanes.values()].find((lane) => lane.obstacle && lane.id === (id ?? lane.id));
  if (!lane?.obstacle) return;
  const { detail, theirs } = lane.obstacle;
  drawVersions(lane, theirs);
  byId("conflict-reason").textContent = detail || gettext("This reference was changed elsewhere.");
  byId("keep-mine").textContent = theirs ? gettext("Keep mine") : gettext("Try again");
  byId("keep-theirs").textContent = theirs ? gettext("Keep the saved version") : gettext("Give up my change");
  showDialog("conflict", (choice) => {
    const changes = editor.saves.withdraw(lane.id);
    if (choice === "mine") keepMine(editor, lane, changes, theirs);
    else if (theirs) keepTheirs(editor, changes, theirs);
    else giveUp(editor, lane.id);
  });
}

/** @param {Lane} lane @param {Reference | undefined} theirs */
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

/** @param {Editor} editor @param {Lane} lane @param {Change[]} changes @param {Reference | undefined} theirs */
function keepMine(editor, lane, changes, theirs) {
  const sheet = editor.route.find(lane.id);
  const moved = theirs && theirs.text !== lane.text ? changes.map((change) => onto(theirs, change)) : changes;
  if (theirs && sheet) {
    sheet.adopt(theirs);
    const work = moved.findLast((change) => change.work)?.work;
    if (work) sheet.timeline.push(work);
  }
  for (const { route, body, work } of moved) editor.saves.add(theirs ?? lane, { route, body, work });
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
  editor.route.find(theirs.id)?.adopt(theirs);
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
  if (status === 200) editor.route.find(id)?.adopt(data);
  if (status === 404) {
    editor.route.forget(id);
    if (editor.sheet?.id === id) editor.go(1);
  }
  editor.changed();
}
