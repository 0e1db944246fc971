/** Mouse, pen and touch on the text. A drag is only shown until it ends, and is one step of undo. */

import { run, stretched } from "./commands.js";
import { coincide, contains, overlap } from "./passage.js";

/** @import { Canvas } from "./canvas.js" */
/** @import { Editor } from "./editor.js" */
/** @import { OpenReference } from "./open-reference.js" */
/** @import { Selected, Stretch } from "./types" */

const SLOP = { mouse: 4, finger: 10 };
const OUT_OF_REACH = 28;

/**
 * @typedef {object} Gesture
 * @property {(event: PointerEvent) => Selected | null} drag
 * @property {() => Selected | null} tap
 */

/** @param {Editor} editor @param {Canvas} canvas */
export function listenToPointer(editor, canvas) {
  const { stage } = canvas;
  // Chromium would take a quick drag for a fling, and spend the next tap on stopping it.
  stage.addEventListener(
    "touchmove",
    (event) => {
      if (event.cancelable && stage.classList.contains("dragging")) event.preventDefault();
    },
    { passive: false },
  );
  stage.addEventListener("pointerdown", (down) => {
    const { opened } = editor;
    if (!opened || editor.phase !== "ready" || editor.isBusy || down.button || !down.isPrimary) return;
    const gesture = begin(editor, canvas, opened, down);
    const { work } = opened;
    const listening = new AbortController();
    const options = { signal: listening.signal };
    // A key may have changed the labels, or the reference, while the button was down.
    const isCurrent = () => editor.opened === opened && opened.work === work;

    /** @param {PointerEvent} event */
    function move(event) {
      if (!opened || !event.isPrimary || !isCurrent()) return;
      if (!stage.classList.contains("dragging") && !startsDrag(down, event)) return;
      stage.classList.add("dragging");
      const selection = gesture.drag(event);
      canvas.show(opened.passage, selection ? stretched(opened, selection) : work.spans, selection);
    }

    /** @param {PointerEvent} event */
    function end(event) {
      if (!event.isPrimary) return;
      listening.abort();
      const wasDragged = stage.classList.contains("dragging");
      stage.classList.remove("dragging");
      if (opened && isCurrent() && event.type === "pointerup") {
        const selection = wasDragged ? gesture.drag(event) : gesture.tap();
        if (wasDragged && selection?.origin) run(editor, "stretch", selection);
        else opened.selection = selection;
      }
      editor.changed();
    }

    stage.setPointerCapture(down.pointerId);
    stage.addEventListener("pointermove", move, options);
    stage.addEventListener("pointerup", end, options);
    stage.addEventListener("pointercancel", end, options);
  });
}

/** A finger that goes up or down is scrolling, unless it holds a handle. @param {PointerEvent} down @param {PointerEvent} now */
function startsDrag(down, now) {
  const [across, along] = [Math.abs(now.clientX - down.clientX), Math.abs(now.clientY - down.clientY)];
  if (down.pointerType === "mouse") return Math.hypot(across, along) > SLOP.mouse;
  const holdsHandle = down.target instanceof Element && down.target.matches(".handle");
  return Math.hypot(across, along) > SLOP.finger && (holdsHandle || across > along);
}

/**
 * @param {Editor} editor
 * @param {Canvas} canvas
 * @param {OpenReference} opened
 * @param {PointerEvent} down
 * @returns {Gesture}
 */
function begin(editor, canvas, opened, down) {
  const selector = editor.selector(opened, editor.byCharacter || down.altKey);
  const nearest = canvas.finder(selector.steps);
  const { selection, work } = opened;
  const target = /** @type {HTMLElement} */ (down.target);
  const first = nearest(down.clientX, down.clientY);

  /** First the field, then the word in it. @param {Stretch} step */
  function pick(step) {
    if (down.shiftKey && selection) return selector.between(selection, step);
    const field = !selector.byCharacter && work.spans.find((span) => overlap(span, step));
    const isEntered = field && selection && contains(field, selection) && !coincide(selection, step);
    return field && (!isEntered || coincide(field, step))
      ? selector.field(field)
      : selector.between(step, step);
  }

  function tap() {
    if (target.dataset.index) return selector.field(work.spans[Number(target.dataset.index)]);
    return first && first.distance < OUT_OF_REACH ? pick(first.stretch) : null;
  }

  const edge = /** @type {"start" | "end" | undefined} */ (target.dataset.edge);
  if (edge && selection) {
    // A finger holds a handle by its knob, off the line: follow the handle, not the finger.
    const { top, height } = target.getBoundingClientRect();
    const lift = top + height / 2 - down.clientY;
    return {
      tap,
      drag({ clientX, clientY }) {
        const step = nearest(clientX, clientY + lift)?.stretch;
        return step ? selector.withEdge(selection, edge, step) : selection;
      },
    };
  }
  return {
    tap,
    drag({ clientX, clientY }) {
      const last = nearest(clientX, clientY);
      return first && last && selector.between(first.stretch, last.stretch);
    },
  };
}
