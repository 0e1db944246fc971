/** Draws the whole page from the editor's state. */

import { find } from "../dom.js";
import { format, gettext, ngettext } from "../i18n.js";
import { byId, write } from "./elements.js";
import { drawPanels } from "./panels.js";
import { drawOptions } from "./readings.js";
import { labelName, setup } from "./setup.js";

/** @import { Canvas } from "./canvas.js" */
/** @import { Editor } from "./editor.js" */
/** @import { OpenReference } from "./open-reference.js" */
/** @import { Counts } from "./types" */

const NUMBER = new Intl.NumberFormat(document.documentElement.lang);
const root = byId("editor");

/** @param {Editor} editor @param {Canvas} canvas */
export function draw(editor, canvas) {
  const { opened, phase, counts } = editor;
  if (opened && root.dataset.reference !== String(opened.id)) showArrival(canvas);
  Object.assign(root.dataset, { phase, reference: opened?.id ?? "" });
  root.ariaBusy = String(phase === "loading" || editor.isBusy);
  const wasHidden = byId("work").hidden;
  byId("work").hidden = !opened;
  byId("finished").hidden = phase !== "empty";
  byId("unreachable").hidden = phase !== "unreachable";
  write("trouble", editor.trouble);
  drawSaving(editor);
  if (counts) drawCounts(counts);
  enable("back", editor.navigation.hasPrevious);
  if (!opened) return;
  if (!canvas.stage.classList.contains("dragging")) {
    canvas.show(opened.passage, opened.work.notReference ? [] : opened.work.spans, opened.selection);
  }
  drawPanels(opened, editor.saves.byReference.get(opened.id));
  drawOptions(opened);
  drawControls(opened, editor.byCharacter);
  if (wasHidden) focusText();
}

/** A blink tells that this is another reference, even where it reads like the last. @param {Canvas} canvas */
function showArrival({ stage }) {
  scrollTo(0, 0);
  if (!matchMedia("(prefers-reduced-motion)").matches) stage.animate({ opacity: [0.4, 1] }, 120);
}

export function focusText() {
  byId("stage").focus({ preventScroll: true });
}

/** @param {Editor} editor */
function drawSaving({ saves, isBusy }) {
  const state = isBusy && saves.state === "saved" ? "saving" : saves.state;
  const all = [...saves.byReference.values()];
  const failing = all.filter((unsent) => unsent.failures).length;
  const blocked = all.filter((unsent) => unsent.refusal).length;
  byId("saving").dataset.state = state;
  reveal(byId("saving"), state);
  byId("failing").hidden = !failing;
  byId("sign-in-again").hidden = !saves.signedOut;
  byId("blocked").hidden = !blocked;
  write(
    "failing-count",
    format(
      ngettext(
        "Your changes to %(count)s reference are not saved yet.",
        "Your changes to %(count)s references are not saved yet.",
        failing,
      ),
      { count: failing },
    ),
  );
  write(
    "blocked-count",
    format(
      ngettext(
        "Your changes to %(count)s reference could not be saved.",
        "Your changes to %(count)s references could not be saved.",
        blocked,
      ),
      { count: blocked },
    ),
  );
}

/** @param {Counts} counts */
function drawCounts({ total, done, left, to_review, mine_today, skipped }) {
  const bar = find("#progress", HTMLProgressElement);
  [bar.max, bar.value] = [total || 1, setup.mode === "review" ? done - to_review : total - left];
  const remaining = setup.mode === "review" ? gettext("To review: %(count)s") : gettext("Left: %(count)s");
  write("left", format(remaining, { count: NUMBER.format(setup.mode === "review" ? to_review : left) }));
  write("today", format(gettext("You today: %(count)s"), { count: NUMBER.format(mine_today) }));
  byId("unskip").hidden = !skipped;
  byId("to-review").hidden = !to_review;
  reveal(
    byId("finished"),
    !total ? "no-references" : (setup.mode === "review" ? to_review : left) ? "others" : "all-done",
  );
}

/** @param {OpenReference} opened @param {boolean} byCharacter */
function drawControls(opened, byCharacter) {
  const { selection, work, undoStack, isEditable, isReview } = opened;
  const label = selection?.origin?.field.label;
  for (const button of root.querySelectorAll("button")) {
    if ("changes" in button.dataset) button.disabled = !isEditable;
    if (button.dataset.label) button.ariaPressed = String(button.dataset.label === label);
  }
  enable("undo", isEditable && Boolean(undoStack.peek(-1)));
  enable("redo", isEditable && Boolean(undoStack.peek(1)));
  enable("unlabel", isEditable && Boolean(selection));
  byId("zoom").ariaPressed = String(byCharacter);
  byId("send-back-button").hidden = !isReview;
  byId("flag-button").hidden = work.notReference;
  byId("stage").classList.toggle("fixed", !isEditable);
  const verdict = work.notReference ? "discard" : isReview ? "approve" : "accept";
  reveal(byId("finish"), isEditable ? verdict : "next");
  reveal(byId("hint"), label ? "field" : selection ? "words" : "nothing");
  const selected = selection ? opened.passage.slice(selection) : "";
  byId("stage").dataset.selected = selected;
  write("spoken", label ? `${labelName(label)}: ${selected}` : selected || work.text);
}

/** Show the children meant for one case. @param {HTMLElement} parent @param {string} when */
function reveal(parent, when) {
  for (const child of parent.querySelectorAll("[data-when]"))
    child.toggleAttribute("hidden", child.getAttribute("data-when") !== when);
}

/** @param {string} command @param {boolean} isEnabled */
function enable(command, isEnabled) {
  for (const button of root.querySelectorAll(`[data-command=${command}]`))
    button.toggleAttribute("disabled", !isEnabled);
}
