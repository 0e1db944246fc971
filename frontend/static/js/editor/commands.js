/** Everything that a key, a button or a gesture can ask for, by name. */

import { gettext } from "../i18n.js";
import { toast } from "../toasts.js";
import { post } from "./api.js";
import { showConflict } from "./conflicts.js";
import { chooseType, correct, correctFields } from "./correcting.js";
import { askForComment, confirmMerge, fixText, showDialog, showHistory } from "./dialogs.js";
import { byId } from "./elements.js";
import { loadPanel } from "./extensions.js";
import { coincide, contains } from "./passage.js";
import { reshape, undoOrRedo } from "./reshaping.js";
import { isDoubtful, setup } from "./setup.js";
import { applyLabel, clear, place, resize } from "./spans.js";

/** @import { Editor } from "./editor.js" */
/** @import { OpenReference } from "./open-reference.js" */
/** @import { Change, Corrections, Selected, Span, Stretch } from "./types" */
/** @typedef {Record<string, (editor: Editor, opened: OpenReference, argument: any) => unknown>} Commands */

/** These need no reference. @type {Record<string, (editor: Editor) => unknown>} */
const GENERAL = {
  help: () => showDialog("shortcuts"),
  guidelines: () => showDialog("guidelines"),
  back: (editor) => editor.phase !== "loading" && editor.navigation.hasPrevious && editor.go(-1),
  reload: (editor) => editor.phase !== "loading" && editor.go(1),
  unskip: (editor) => post("queue/unskip", {}).then(() => GENERAL.reload(editor)),
  retry: (editor) => editor.saves.flushAll(),
  resolve: (editor) => showConflict(editor),
  zoom(editor) {
    editor.byCharacter = !editor.byCharacter;
    editor.changed();
  },
};

/** These change no label. @type {Commands} */
const LOOKING = {
  step: (editor, opened, way) => editor.select(opened, editor.selector(opened).step(opened.selection, way)),
  part: (editor, opened, way) => editor.select(opened, editor.selector(opened).part(opened.selection, way)),
  phrase: (editor, opened, way) => editor.select(opened, editor.selector(opened).phrase(opened.selection, way)),
  first: (editor, opened) => editor.select(opened, editor.selector(opened).step(null, 1)),
  last: (editor, opened) => editor.select(opened, editor.selector(opened).step(null, -1)),
  deselect: (editor, opened) => editor.select(opened, null),
  selectAll: (editor, opened) => editor.select(opened, opened.passage.trim({ start: 0, end: opened.passage.length })),
  extendOverPart(editor, opened, way) {
    if (!opened.selection) return LOOKING.part(editor, opened, way);
    editor.select(opened, editor.selector(opened).extendOverPart(opened.selection, way));
  },
  doubt(editor, opened) {
    const next = editor.selector(opened).nextField(opened.selection, isDoubtful);
    if (next) editor.select(opened, next);
    else toast(gettext("No field here is in doubt."), "info");
  },
  skip(editor, opened) {
    if (setup.mode === "reference") return editor.go(1);
    return editor.finish(opened, { route: "skip", body: { mode: setup.mode } });
  },
  async comment(editor, opened) {
    const text = await askForComment("comment");
    if (text) editor.saves.add(opened.reference, { route: "comments", body: { text } });
  },
  history: (editor, opened) => showHistory(editor, opened),
  panel(editor, opened, name) {
    // Its key may be pressed before its script has arrived. Other keys do not wait for that.
    loadPanel(name).then((panel) => panel.toggle?.(byId(name), (editor.opened ?? opened).reference));
  },
};

/** @type {Commands} */
const CHANGING = {
  takeCorrection: (editor, opened, changes) => correct(editor, opened, changes),
  extend(editor, opened, way) {
    if (!opened.selection) return LOOKING.step(editor, opened, way);
    CHANGING.stretch(editor, opened, editor.selector(opened).extend(opened.selection, way));
  },
  moveStart(editor, opened, way) {
    if (opened.selection)
      CHANGING.stretch(editor, opened, editor.selector(opened).nudge(opened.selection, "start", way));
  },
  /** @param {Selected} selection With its ends moved; a selected field follows it. */
  stretch(editor, opened, selection) {
    const { origin } = selection;
    if (!origin || (opened.selection && coincide(selection, opened.selection))) return editor.select(opened, selection);
    editor.edit(opened, { spans: stretched(opened, selection) }, selection);
  },
  label(editor, opened, label) {
    const { selection, passage, work } = opened;
    if (selection) return relabel(editor, opened, applyLabel(passage, work.spans, selection, label), selection);
    const field = editor.selector(opened).nextField(null, (span) => span.label === label);
    if (field) editor.select(opened, field);
    else toast(gettext("Select some words first, then choose their label."), "info");
  },
  unlabel(editor, opened) {
    if (!opened.selection) return;
    const { start, end } = opened.selection;
    editor.edit(opened, { spans: clear(opened.passage, opened.work.spans, { start, end }) }, { start, end });
  },
  choose(editor, opened, index) {
    const option = opened.options.at(index);
    if (option) editor.edit(opened, option.work);
  },
  /** @param {Span} span One field of another reading. */
  take: (editor, opened, span) => relabel(editor, opened, place(opened.passage, opened.work.spans, span), span),
  describe: (editor, opened, details) => editor.edit(opened, details, opened.selection),
  finish(editor, opened) {
    if (isRefused(editor, opened)) return showConflict(editor, opened.id);
    if (opened.isDisputed && !opened.isDecided) {
      return toast(gettext("Choose a side with 1 or 2, or correct the reference, first."), "info");
    }
    const [yes, no] = opened.isReview ? ["approve", "discard"] : ["accept", "flag"];
    return conclude(editor, opened, opened.save(opened.work.notReference ? no : yes));
  },
  flag(editor, opened) {
    const notReference = !opened.work.notReference;
    editor.edit(opened, { notReference });
    if (notReference) CHANGING.finish(editor, opened, null);
  },
  async sendBack(editor, opened) {
    const comment = opened.isReview && (await askForComment("send-back"));
    if (!comment) return;
    const change = opened.save("send_back", { comment });
    // With no correction of the reviewer's, each of two annotators gets their own reading back.
    conclude(editor, opened, opened.isDisputed && !opened.isDecided ? { ...change, work: undefined } : change);
  },
  undo: async (editor, opened) => complain(await undoOrRedo(editor, opened, -1)),
  redo: async (editor, opened) => complain(await undoOrRedo(editor, opened, 1)),
  type: (editor, opened) => chooseType(editor, opened),
  authors: (editor, opened) => correctFields(editor, opened, "author"),
  field: (editor, opened, variable) => correctFields(editor, opened, variable),
  reset: (editor, opened, variable) => correct(editor, opened, { [variable]: null }),
  /** @param {Corrections} value One variable, as a button or an annotator's side gives it. */
  takeValue: (editor, opened, value) => correct(editor, opened, value),
  async fixText(editor, opened) {
    if ((await fixText(editor, opened)) && isRefused(editor, opened)) showConflict(editor, opened.id);
  },
  async split(editor, opened) {
    const at = opened.selection && opened.passage.withOpeners(opened.selection.start);
    if (!at) return toast(gettext("Select the first word of the second reference, then split."), "info");
    const failure = await reshape(editor, opened, "split", { at });
    if (failure) complain(failure);
    else if (!editor.saves.isReshaping(opened.id)) toast(gettext("Split in two. The second reference comes next."));
  },
  merge(editor, opened) {
    if (opened.reference.next_id) confirmMerge(editor, opened);
    else toast(gettext("This is the document's last reference."), "info");
  },
};

/**
 * @param {Editor} editor
 * @param {string} name
 * @param {unknown} [argument]
 */
export function run(editor, name, argument) {
  const { opened } = editor;
  if (editor.isBusy) return;
  if (name in GENERAL) return void GENERAL[name](editor);
  if (!opened || editor.phase !== "ready") return;
  if (name in LOOKING) LOOKING[name](editor, opened, argument);
  else if (editor.saves.isReshaping(opened.id)) awaitReshaping(editor, opened);
  else if (opened.isEditable) CHANGING[name](editor, opened, argument);
  else if (name === "finish") editor.go(1);
}

/** The spans as they would be with the selected field's ends moved. @param {OpenReference} opened @param {Selected} selection */
export function stretched(opened, selection) {
  const { origin } = selection;
  return origin ? resize(opened.passage, origin.spans, origin.field, selection) : opened.work.spans;
}

/** @param {Editor} editor @param {OpenReference} opened @param {Span[]} spans @param {Stretch} stretch */
function relabel(editor, opened, spans, stretch) {
  const field = spans.find((span) => contains(span, stretch));
  editor.edit(opened, { spans }, field && { start: field.start, end: field.end, origin: { field, spans } });
}

/** What is on screen is about to be replaced, so it cannot be changed. @param {Editor} editor @param {OpenReference} opened */
function awaitReshaping(editor, opened) {
  if (isRefused(editor, opened)) return showConflict(editor, opened.id);
  complain(gettext("Your earlier changes must be saved first."));
  editor.saves.flush(opened.id);
}

/** @param {Editor} editor @param {OpenReference} opened */
function isRefused(editor, opened) {
  return Boolean(editor.saves.byReference.get(opened.id)?.refusal);
}

/** @param {Editor} editor @param {OpenReference} opened @param {Omit<Change, "id">} change */
async function conclude(editor, opened, change) {
  await editor.finish(opened, change);
  if (editor.opened === opened) toast(gettext("This is the document's last reference."), "info");
}

/** @param {string} failure */
function complain(failure) {
  if (failure) toast(failure, "warning");
}
