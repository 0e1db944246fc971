/** Starts the editor and connects the page's events to it. */

import { find } from "../dom.js";
import { Canvas } from "./canvas.js";
import { run } from "./commands.js";
import { Editor } from "./editor.js";
import { byId } from "./elements.js";
import { loadPanels } from "./extensions.js";
import { commandFor, digitOf } from "./keys.js";
import { listenToPointer } from "./pointer.js";
import { offerDetails } from "./panels.js";
import { setup } from "./setup.js";
import { draw, focusText } from "./view.js";

// A key held down must not accept references that nobody has read.
const REPEATABLE = new Set(["step", "part", "phrase", "extend", "extendOverPart", "moveStart", "undo", "redo"]);

const editor = new Editor();
const canvas = new Canvas();

editor.addEventListener("change", () => draw(editor, canvas));
listenToPointer(editor, canvas);

// Capturing, to see a menu still open before Escape closes it.
document.addEventListener("keydown", onKey, { capture: true });

/** @param {KeyboardEvent} event */
function onKey(event) {
  const target = /** @type {HTMLElement} */ (event.target);
  if (event.isComposing) return;
  if (document.querySelector("dialog[open]")) return onDialogKey(event, target);
  if (document.querySelector("details.menu[open]")) return;
  if (target.matches("input, select")) {
    if (event.key === "Escape" || (event.key === "Enter" && target.matches("input"))) focusText();
    return;
  }
  if (target.matches("a, button, summary") && ["Enter", " "].includes(event.key)) return;
  const command = commandFor(event, setup.labels, canvas.isRightToLeft, setup.panels);
  if (!command) return;
  event.preventDefault();
  if (event.repeat && !REPEATABLE.has(command.name)) return;
  focusText();
  run(editor, command.name, command.argument);
}

/** Enter submits a text box, unless its lines matter: there it takes Ctrl too.
 * @param {KeyboardEvent} event
 * @param {HTMLElement} target
 */
function onDialogKey(event, target) {
  if (event.key === "?" && target.closest("#shortcuts")) target.closest("dialog")?.close();
  const numbered = target.closest("dialog")?.querySelector(`[data-digit="${digitOf(event)}"]`);
  if (numbered instanceof HTMLElement && !event.repeat) {
    event.preventDefault();
    numbered.click();
  }
  if (event.key !== "Enter") return;
  if (event.repeat) return event.preventDefault();
  if (target.matches("select, input")) {
    event.preventDefault();
    const box = target.matches("select") && target.closest("form")?.querySelector("textarea");
    return box ? box.focus() : target.closest("form")?.requestSubmit();
  }
  if (!(target instanceof HTMLTextAreaElement) || event.shiftKey) return;
  if ("lines" in target.dataset && !event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  target.form?.requestSubmit();
}

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  if (target.closest("[data-close]")) return target.closest("dialog")?.close();
  const button = target.closest("[data-command]");
  if (!(button instanceof HTMLElement)) return;
  const { command = "", argument, label } = button.dataset;
  // Enter must go on meaning "accept", not "press that button again".
  focusText();
  run(editor, command, label && command === "label" ? label : argument && JSON.parse(argument));
});

const language = find("#language", HTMLSelectElement);
const style = find("#style", HTMLInputElement);
let isPointing = false;
language.addEventListener("pointerdown", () => (isPointing = true));
language.addEventListener("blur", () => (isPointing = false));
language.addEventListener("change", () => {
  run(editor, "describe", { language: language.value });
  // With the keyboard, every arrow is a change and the choice may not be made yet.
  if (isPointing) focusText();
});
style.addEventListener("change", () => run(editor, "describe", { style: style.value.trim() }));

// The text cannot be selected as other text is, so copying is done for it.
document.addEventListener("copy", (event) => {
  const { opened } = editor;
  if (!opened || document.activeElement !== byId("stage")) return;
  event.clipboardData?.setData(
    "text/plain",
    opened.selection ? opened.passage.slice(opened.selection) : opened.work.text,
  );
  event.preventDefault();
});

document.addEventListener("visibilitychange", () => {
  editor.saves.flushAll();
  if (!document.hidden) editor.refresh();
});
addEventListener("online", () => {
  editor.saves.flushAll();
  if (editor.phase === "unreachable") run(editor, "reload");
});
addEventListener("pagehide", () => {
  editor.saves.flushAll();
  editor.navigation.leave();
});
// Its leases were given up on leaving.
addEventListener("pageshow", (event) => event.persisted && location.reload());
addEventListener("beforeunload", (event) => {
  if (editor.saves.byReference.size && !editor.unsentStore.isWorking) event.preventDefault();
});

editor.start();
offerDetails();
loadPanels(() => editor.changed());
