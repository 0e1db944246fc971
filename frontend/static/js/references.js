/** The list of references: filters apply as they change, and rows can be selected in runs. */

import { find } from "./dom.js";
import { format, gettext, ngettext } from "./i18n.js";

const boxes = () => /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll("[name=ids]")]);
const matchesBox = () => /** @type {HTMLInputElement | null} */ (document.querySelector("#select-matches"));

/** @type {HTMLInputElement | null} */
let lastClicked = null;

function showSelection() {
  const here = boxes().filter((box) => box.checked).length;
  const all = find("#select-all", HTMLInputElement);
  all.checked = here === boxes().length;
  all.indeterminate = here > 0 && !all.checked;
  const matches = matchesBox();
  if (matches && !all.checked) matches.checked = false;
  const count = matches?.checked ? Number(matches.value) : here;
  find("#selected", HTMLElement).textContent = count
    ? format(ngettext("%(count)s selected", "%(count)s selected", count), { count })
    : gettext("Select all on this page");
}

document.addEventListener("click", ({ target, shiftKey }) => {
  if (!(target instanceof HTMLInputElement)) return;
  const rows = boxes();
  if (target.id === "select-all" || target === matchesBox()) {
    for (const box of rows) box.checked = target.checked;
  } else if (target.name === "ids") {
    const from = shiftKey && lastClicked?.isConnected ? lastClicked : target;
    const ends = [rows.indexOf(from), rows.indexOf(target)];
    for (const box of rows.slice(Math.min(...ends), Math.max(...ends) + 1)) {
      box.checked = target.checked;
    }
    lastClicked = target;
  } else {
    return;
  }
  showSelection();
});

// Before dialogs.js, which asks the question: an action on rows that are out of sight needs one.
document.addEventListener(
  "submit",
  ({ submitter }) => {
    if (!(submitter instanceof HTMLButtonElement) || !submitter.closest(".selection")) return;
    const { dataset } = submitter;
    dataset.warning ??= dataset.confirm ?? "";
    const matches = matchesBox();
    const values = { action: submitter.textContent?.trim() ?? "", count: matches?.value ?? "" };
    const reach = format(gettext("“%(action)s” will apply to all %(count)s references."), values);
    dataset.confirm = matches?.checked ? `${reach} ${dataset.warning}` : dataset.warning;
  },
  { capture: true },
);

// Unused filters stay out of the address.
document.addEventListener("htmx:configRequest", ({ detail: { formData } }) => {
  for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
});

document.addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof Element && event.target.matches("[type=search], dialog *");
  if (event.key !== "/" || isTyping) return;
  event.preventDefault();
  find("[name=search]", HTMLInputElement).focus();
});
