/** The fields of an export's form: which of them a format needs, and what was chosen last. */

import { find } from "./dom.js";

/**
 * Shows each `[data-formats]` only while one of its formats is chosen.
 * @param {HTMLFormElement} form
 */
export function followFormat(form) {
  const format = find("select[name=format]", HTMLSelectElement, form);
  const show = () => {
    for (const group of document.querySelectorAll("fieldset[data-formats]")) {
      if (!(group instanceof HTMLFieldSetElement)) continue;
      group.hidden = group.disabled = !group.dataset.formats?.split(" ").includes(format.value);
    }
  };
  format.addEventListener("change", show);
  show();
}

/** Gives each `[data-remembered]` field the value that it last had in this browser. */
export function rememberChoices() {
  for (const field of document.querySelectorAll("[data-remembered]")) {
    if (!(field instanceof HTMLSelectElement || field instanceof HTMLInputElement)) continue;
    const key = `export-${field.name}`;
    field.value = withStorage((storage) => storage.getItem(key)) ?? field.value;
    if (field instanceof HTMLSelectElement && field.selectedIndex < 0) field.selectedIndex = 0;
    field.addEventListener("change", () => {
      withStorage((storage) => storage.setItem(key, field.value));
    });
  }
}

/** The browser's storage may be off or full. @param {(storage: Storage) => string | null | void} use */
function withStorage(use) {
  try {
    return use(localStorage) ?? null;
  } catch {
    return null;
  }
}
