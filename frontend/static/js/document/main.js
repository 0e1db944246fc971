/** A document's page: its source and its list, side by side. */

import { find } from "../dom.js";
import { toast } from "../toasts.js";
import { ACTIONS, add, addTyped } from "./actions.js";
import { drawFindings } from "./findings.js";
import { List } from "./list.js";
import { Marking } from "./marking.js";
import { awaitJob, call, newSaveId, Refusal } from "./requests.js";
import { Viewer } from "./viewer.js";

/** @import { Layout, Setup, Source } from "./types" */

/** @type {Record<string, string>} */
const KEYS = { a: "accept", n: "add", "+": "join", "/": "split", m: "move", Delete: "remove" };
/** @type {Record<string, number>} */
const STEPS = { ArrowUp: -1, ArrowDown: 1 };

/** @type {Setup} */
const setup = JSON.parse(find("#setup", HTMLElement).textContent ?? "");
const desk = find("#desk", HTMLElement);
const pane = find("#source-pane", HTMLElement);
const list = new List(setup);
const marking = new Marking(pane, (id) => attempt(() => choose(id, { inSource: false, side: "list" })));
/** @type {Viewer | undefined} */
let viewer;
let isBusy = false;

/** @param {() => Promise<unknown>} step */
async function attempt(step) {
  try {
    await step();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    toast(error.message, "error");
  }
}

/** On a narrow screen only one side is shown. @param {string} side */
function showSide(side) {
  find(`[name=side][value=${side}]`, HTMLInputElement).checked = true;
}

/** @param {number} id */
async function choose(id, { inSource = true, side = "", focus = true } = {}) {
  if (side) showSide(side);
  if (!list.rows.some((row) => row.id === id)) await list.load({ around: id });
  list.choose(id, { focus });
  await viewer?.choose(id, inSource ? list.chosen?.source : undefined);
}

/** @param {Source} source */
async function point(source) {
  showSide("source");
  await viewer?.point(source);
}

async function check() {
  const found = await call(`${setup.api}/findings`);
  const reference = (/** @type {number} */ id) => attempt(() => choose(id, { focus: false }));
  drawFindings(found, { reference, place: point });
  list.showFindings(found.results);
}

/** Show all that a change may have changed, whether it was this person's or another's. @param {number} [id] */
async function renew(id) {
  const redrawn = viewer?.refresh();
  await list.load({ around: id ?? list.chosen?.id });
  // At once, so that it cannot undo a choice that is made while the source is redrawn.
  await Promise.all([id && choose(id), redrawn]);
  attempt(check);
  attempt(async () => {
    const { checked, ready } = await call(setup.api);
    desk.dataset.state = ready ? "ready" : checked ? "checked" : "unchecked";
  });
}

/** One change at a time, so that a double click makes one. @param {() => Promise<number | undefined>} change */
async function act(change) {
  if (isBusy) return;
  isBusy = true;
  await attempt(async () => {
    const id = await change().catch(async (error) => {
      await renew().catch(() => {});
      throw error;
    });
    if (id) await renew(id);
  }).finally(() => (isBusy = false));
}

/** @param {string} name */
function run(name) {
  const row = list.chosen;
  if (name === "add") act(() => addTyped(list, row));
  else if (name === "unmark") marking.clear();
  else if (name === "add-one" || name === "add-several") act(() => addMarked(name === "add-several"));
  else if (name === "earlier" || name === "later") attempt(() => turnPage(name === "later" ? 1 : -1));
  else if (name === "locate" && row) attempt(() => choose(row.id, { side: "source", focus: false }));
  else if (row && !document.querySelector(`[data-action="${name}"]:disabled`)) act(() => ACTIONS[name](list, row));
}

/** @param {boolean} cut */
async function addMarked(cut) {
  const id = await add(list, { ...marking.stretch, cut, save_id: newSaveId() });
  marking.clear();
  return id;
}

/** @param {number} step */
async function turnPage(step) {
  await list.load({ page: list.page + step });
  const row = list.rows.at(step > 0 ? 0 : -1);
  if (row) await choose(row.id);
}

/** @param {number} step */
async function chooseNeighbour(step) {
  const row = list.chosen ? await list.at(list.chosen.position + step) : list.rows[0];
  if (row) await choose(row.id);
}

/** @param {HTMLElement} warning */
async function follow({ dataset: { unit = "", number, position } }) {
  const row = await list.at(Number(position || 0));
  if (row) await choose(row.id);
  // An entry's own lines say more than the page that it is on.
  const isThere = row && number === String(row.source[/** @type {"page"} */ (unit)]);
  if (number && !isThere) await point({ [unit]: Number(number) });
}

/** @param {Layout} layout */
function showSource(layout) {
  desk.dataset.source = layout.parts ? (layout.unit ?? "") : "none";
  find("#source-problem", HTMLElement).textContent = layout.problem;
  if (!layout.parts) return;
  const shown = (viewer = new Viewer(pane, layout, setup.api));
  const page = find("#page-number", HTMLInputElement);
  find("#page-count", HTMLElement).textContent = page.max = String(layout.parts);
  shown.addEventListener("drawn", () => marking.draw());
  pane.addEventListener("scroll", () => page.matches(":focus") || (page.value = String(shown.current)));
  page.addEventListener("change", () => {
    const sheet = shown.sheets[Number(page.value) - 1];
    if (sheet) pane.scrollTop = sheet.offsetTop - 8;
  });
}

async function start() {
  if (setup.layout) showSource(setup.layout);
  const asked = Number(location.hash.slice(1));
  await list.load(Number.isSafeInteger(asked) && asked > 0 ? { around: asked } : {});
  const first = list.rows.find((row) => row.id === asked) ?? list.rows[0];
  list.choose(first?.id);
  if (!setup.layout) {
    showSource(await awaitJob(`${setup.api}/locate`).catch(({ message }) => ({ parts: 0, problem: message })));
    await list.load();
  }
  if (list.chosen) await choose(list.chosen.id, { focus: false });
  await check();
}

desk.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  const [action, warning] = [target.closest("[data-action]"), target.closest("#warnings button")];
  const entry = target.closest("#entries li");
  if (action) run(action.getAttribute("data-action") ?? "");
  else if (warning instanceof HTMLElement) attempt(() => follow(warning));
  else if (entry) attempt(() => choose(Number(entry.getAttribute("data-id"))));
});

find("#entries", HTMLElement).addEventListener("dblclick", ({ target }) => {
  if (target instanceof Element && target.closest("li")) find("#tools a", HTMLElement).click();
});

// A side that is hidden cannot be scrolled.
find(".when-narrow.segmented", HTMLElement).addEventListener("change", () => {
  const id = list.chosen?.id;
  if (id) attempt(() => choose(id, { focus: false }));
});

find("#zoom", HTMLElement).addEventListener("click", ({ currentTarget }) => {
  const share = pane.scrollTop / pane.scrollHeight;
  /** @type {HTMLElement} */ (currentTarget).ariaPressed = String(pane.classList.toggle("zoomed"));
  pane.scrollTop = share * pane.scrollHeight;
});

document.addEventListener("keydown", (event) => {
  const { key, target, altKey } = event;
  if (!(target instanceof Element) || event.ctrlKey || event.metaKey) return;
  if (document.querySelector("dialog[open], .menu[open]") || target.matches("input, select, textarea")) return;
  const isOnControl = target.matches("a, button, summary");
  if (key === "Escape") marking.clear();
  else if (key in STEPS && altKey) run(STEPS[key] < 0 ? "up" : "down");
  else if (key in STEPS && target !== pane) attempt(() => chooseNeighbour(STEPS[key]));
  else if (key === "Enter" && !isOnControl && marking.stretch) run("add-one");
  else if (key === "Enter" && !isOnControl && list.chosen) find("#tools a", HTMLElement).click();
  else if (key in KEYS && !altKey && !event.repeat) run(KEYS[key]);
  else return;
  event.preventDefault();
});

// Back from the editor, the browser may show the page as it left it.
addEventListener("pageshow", ({ persisted }) => persisted && attempt(renew));

attempt(start);
