/** What can be done to the list. Each gives the id of the entry to show next, or nothing if it was not done. */

import { confirmAction } from "../dialogs.js";
import { element, find } from "../dom.js";
import { format, gettext, ngettext } from "../i18n.js";
import { toast } from "../toasts.js";
import { call, newSaveId, Refusal } from "./requests.js";

/** @import { List } from "./list.js" */
/** @import { Row } from "./types" */
/** @typedef {(list: List, row: Row) => Promise<number | undefined>} Action */

const QUOTED = 160;

/** @type {Record<string, Action>} */
export const ACTIONS = {
  async accept(list, row) {
    const { changed } = await call(`${list.setup.project}/references/accept`, "POST", { ids: [row.id] });
    if (!changed) throw new Refusal(gettext("It is finished, in other hands or needs a closer look."));
    return ((await list.at(row.position + 1)) ?? row).id;
  },

  async join(list, row) {
    const next = await list.at(row.position + 1);
    if (!next) return undefined;
    const values = { number: next.position, text: shortened(next.text) };
    const question = format(gettext("Number %(number)s will be joined to this reference: “%(text)s”"), values);
    if (!(await confirmAction(question))) return undefined;
    await change(list, row, "merge", { next_id: next.id, next_text: next.text });
    return row.id;
  },

  async split(list, row) {
    const at = await askWhereToSplit(row.text);
    if (!at) return undefined;
    await change(list, row, "split", { at });
    return row.id;
  },

  up: async (list, row) => move(list, row, await list.at(row.position - 2)),
  down: async (list, row) => move(list, row, (await list.at(row.position + 1)) ?? row),

  async move(list, row) {
    const input = find("#new-position", HTMLInputElement);
    [input.max, input.value] = [String(list.count), String(row.position)];
    if (!(await ask("#move-dialog", () => input.select()))) return undefined;
    const position = Number(input.value);
    return move(list, row, await list.at(position > row.position ? position : position - 1));
  },

  /** Only a manager deletes. For others it stays, struck out, and no export has it. */
  async remove(list, row) {
    if (!list.setup.canManage) {
      await change(list, row, "save", { action: list.setup.canReview ? "discard" : "flag" });
      return row.id;
    }
    const question = gettext("“%(text)s” will be deleted with its history. This cannot be undone.");
    if (!(await confirmAction(format(question, { text: shortened(row.text) })))) return undefined;
    const neighbour = (await list.at(row.position + 1)) ?? (await list.at(row.position - 1)) ?? row;
    await call(`${list.setup.project}/references/${row.id}`, "DELETE");
    return neighbour.id;
  },
};

/** What was typed stays in the dialog until it has been added, with the id that makes a retry safe. */
let typed = { text: "", saveId: "" };

/** @param {List} list @param {Row} [row] The entry that it is to follow; by default the last. */
export async function addTyped(list, row) {
  const [text, position] = [find("#typed", HTMLTextAreaElement), find("#typed-position", HTMLInputElement)];
  [position.max, position.value] = [String(list.count + 1), String((row?.position ?? list.count) + 1)];
  if (!(await ask("#add-dialog", () => text.focus()))) return undefined;
  if (typed.text !== text.value) typed = { text: text.value, saveId: newSaveId() };
  const after = (await list.at(Number(position.value) - 1))?.id ?? null;
  const cut = find("#typed-several", HTMLInputElement).checked;
  const id = await add(list, { text: text.value, after, cut, save_id: typed.saveId });
  typed.text = text.value = "";
  return id;
}

/** @param {List} list @param {object} content @returns {Promise<number>} */
export async function add(list, content) {
  const { results } = await call(`${list.setup.api}/references`, "POST", content);
  const count = results.length;
  toast(format(ngettext("%(count)s reference added.", "%(count)s references added.", count), { count }));
  return results[0].id;
}

/** @param {List} list @param {Row} row @param {Row | undefined} after */
async function move(list, row, after) {
  await call(`${list.setup.api}/move`, "POST", { reference: row.id, after: after?.id ?? null });
  return row.id;
}

/** @param {List} list @param {Row} row @param {string} route @param {object} content */
function change(list, { id, version }, route, content) {
  return call(`${list.setup.project}/references/${id}/${route}`, "POST", { version, save_id: newSaveId(), ...content });
}

/** The offset, in code points, of the word with which the second reference starts. @param {string} text */
async function askWhereToSplit(text) {
  let offset = 0;
  // Entries may touch, as in `1999.Vega`.
  const words = text.split(/(?<=\s)(?=\S)|(?<=[\p{Ll}\d)][.;])(?=[\p{Lu}[])/u).map((word) => {
    const made = offset ? element("button", { value: String(offset) }, word) : word;
    offset += [...word].length;
    return made;
  });
  find("#split-words", HTMLElement).replaceChildren(...words);
  return Number(await ask("#split-dialog"));
}

/** The value of the button that closed a dialog; empty if it was cancelled. @param {string} selector @returns {Promise<string>} */
function ask(selector, onOpen = () => {}) {
  const dialog = find(selector, HTMLDialogElement);
  dialog.returnValue = "";
  dialog.showModal();
  onOpen();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

/** @param {string} text */
function shortened(text) {
  const points = [...text];
  return points.length > QUOTED ? `${points.slice(0, QUOTED).join("")}…` : text;
}
