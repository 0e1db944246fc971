/** A change that the server would not take: the versions are shown, and the person decides. */

import { gettext } from "../i18n.js";
import { explain, get, post } from "./api.js";
import { showDialog } from "./dialogs.js";
import { byId, byline, element } from "./elements.js";
import { mayChange } from "./open-reference.js";
import { commentOf, isReshaping } from "./saves.js";
import { setup } from "./setup.js";
import { version } from "./versions.js";
import { described, sameWork, workOf } from "./work.js";

/** @import { Editor } from "./editor.js" */
/** @import { BuiltRecord, Change, Reference, Unsent, Work } from "./types" */

/**
 * @typedef {object} Comparison
 * @property {Work | null} mine
 * @property {Reference} [theirs]
 * @property {Work} [result] Theirs with what I changed, if I may still save it.
 * @property {BuiltRecord[]} [records] Of mine, and of the result.
 * @property {string} [trouble] Why there is no result.
 */

const ANNOTATORS_ACTIONS = ["draft", "accept", "flag"];
/** Whether each verdict says that it is no reference. @type {Record<string, boolean>} */
const VERDICTS = { accept: false, approve: false, flag: true, discard: true };

/** @param {Editor} editor @param {number} [id] Which reference; the first in trouble otherwise. */
export async function showConflict(editor, id) {
  const unsent = [...editor.saves.byReference.values()].find(
    (unsent) => unsent.refusal && unsent.id === (id ?? unsent.id),
  );
  if (!unsent?.refusal) return;
  const comparison = await editor.exclusively(() => compare(unsent));
  const { theirs, result } = comparison;
  draw(unsent, comparison);
  showDialog("conflict", (choice) => {
    if (choice === "theirs") keepTheirs(editor, unsent.id, theirs);
    else if (theirs && result) keepMine(editor, unsent, theirs, result);
    else editor.saves.retry(unsent.id);
  });
}

/** @param {Unsent} unsent @returns {Promise<Comparison>} */
async function compare({ id, base, changes, refusal }) {
  const mine = changes.findLast((change) => change.work)?.work ?? base;
  const [theirs, action] = [refusal?.theirs, lastSave(changes).body.action];
  // A split, a merge or a restoring was meant for what was on screen then.
  if (!theirs || !mine || changes.some((change) => isReshaping(change) && change.route !== "text"))
    return { mine, theirs };
  const isReview = !ANNOTATORS_ACTIONS.includes(action);
  const reply = await post(`references/${id}/rebase`, {
    mode: isReview ? "review" : "annotate",
    base: base ? described(base) : { text: mine.text },
    mine: described(mine),
    new_text: typedText(changes),
  });
  if (reply.status === 404) return { mine, trouble: goneMessage() };
  if (reply.status !== 200) return { mine, theirs, trouble: explain(reply) };
  const { reference, records } = reply.data;
  if (!mayChange(reference, isReview))
    return { mine, theirs: reference, records, trouble: gettext("You can read this reference, but not change it.") };
  const result = workOf(reply.data.result);
  return {
    mine,
    theirs: reference,
    records,
    result: { ...result, notReference: VERDICTS[action] ?? result.notReference },
  };
}

/** @param {Unsent} unsent @param {Comparison} comparison */
function draw({ changes, refusal }, { mine, theirs, result, records, trouble }) {
  const saved = theirs && workOf(theirs);
  const fixed = typedText(changes);
  // The labels of a text that the server never had are not known.
  const shown = mine && fixed ? { ...mine, text: fixed, spans: [] } : mine;
  const comments = changes.flatMap(commentOf).map((text) => element("p.remark", { dir: "auto" }, text));
  byId("conflict-mine").replaceChildren(...(shown ? version(shown, saved, records?.[0]) : []), ...comments);
  const author = theirs?.history.slice(0, 1).filter(({ user }) => user) ?? [];
  drawSide("conflict-theirs", saved && [...version(saved, shown, theirs?.record), ...author.map(byline)]);
  drawSide("conflict-result", result && shown && !sameWork(result, shown) && version(result, saved, records?.[1]));
  const reason = refusal?.isGone ? goneMessage() : refusal?.detail || gettext("This reference was changed elsewhere.");
  byId("conflict-reason").textContent = trouble ? `${reason} ${trouble}` : reason;
  byId("keep-mine").hidden = Boolean(theirs && !result);
  byId("keep-mine").textContent = theirs ? gettext("Keep mine") : gettext("Try again");
  byId("keep-theirs").textContent = theirs ? gettext("Keep the saved version") : gettext("Give up my change");
}

/** @param {string} id @param {Node[] | false | null | undefined} content */
function drawSide(id, content) {
  byId(id).replaceChildren(...(content || []));
  byId(id).parentElement?.toggleAttribute("hidden", !content);
}

/** @param {Editor} editor @param {Unsent} unsent @param {Reference} theirs @param {Work} result */
function keepMine(editor, { id, changes }, theirs, result) {
  const [opened, save] = [editor.navigation.find(id), lastSave(changes)];
  editor.saves.withdraw(id);
  opened?.adopt(theirs);
  const work = { ...result, merges: opened?.work.merges ?? 0 };
  editor.saves.add(theirs, { route: "save", work, body: save.body });
  editor.resend(
    theirs,
    changes.filter((change) => change !== save),
  );
  if (!opened) return;
  opened.undoStack.push(work);
  opened.isDecided = true;
  editor.buildRecord(opened);
}

/** @param {Editor} editor @param {number} id @param {Reference | undefined} theirs */
async function keepTheirs(editor, id, theirs) {
  if (theirs) return editor.giveWay(id, theirs);
  editor.saves.withdraw(id);
  const opened = editor.navigation.find(id);
  if (!opened) return;
  opened.adopt(opened.reference);
  editor.changed();
  if ((await get(opened.path)).status !== 404) return editor.refresh(opened);
  editor.navigation.forget(id);
  // In a document, the entry before it is where a merged one went.
  if (editor.opened === opened) editor.go(setup.mode === "reference" && editor.navigation.hasPrevious ? -1 : 1);
}

/** What the person last asked for; a draft, if they only fixed the text. @param {Change[]} changes */
function lastSave(changes) {
  const isReview = changes.some(({ body }) => body.mode === "review");
  /** @type {Pick<Change, "body">} */
  const draft = { body: { action: isReview ? "review_draft" : "draft" } };
  return changes.findLast(({ route }) => route === "save") ?? draft;
}

/** @param {Change[]} changes @returns {string | undefined} */
function typedText(changes) {
  return changes.findLast(({ route }) => route === "text")?.body.text;
}

function goneMessage() {
  return gettext("Someone has deleted this entry, or merged it into the one before it.");
}
