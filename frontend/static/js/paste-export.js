/** Copying the paste page's results, and remembering the format last chosen. */

import { csrfHeader, find } from "./dom.js";
import { gettext } from "./i18n.js";
import { toast } from "./toasts.js";

const REMEMBERED = "export-format";

/** Call it whenever new results are shown. */
export function offerExport() {
  const form = document.querySelector("#export");
  if (!(form instanceof HTMLFormElement)) return;
  const format = find("select", HTMLSelectElement, form);
  const button = find("#copy", HTMLButtonElement, form);
  const allowCopying = () => {
    button.disabled = format.selectedOptions[0]?.hasAttribute("data-binary") ?? true;
  };

  format.value = withStorage((storage) => storage.getItem(REMEMBERED)) ?? "";
  if (!format.value) format.selectedIndex = 0;
  format.addEventListener("change", () => {
    withStorage((storage) => storage.setItem(REMEMBERED, format.value));
    allowCopying();
  });
  allowCopying();
  button.hidden = false;
  button.addEventListener("click", () => copy(form));
}

/** The browser's storage may be off or full. @param {(storage: Storage) => string | null | void} use */
function withStorage(use) {
  try {
    return use(localStorage) ?? null;
  } catch {
    return null;
  }
}

/** @param {HTMLFormElement} form */
async function copy(form) {
  const body = new FormData(form);
  body.delete("csrfmiddlewaretoken");
  const headers = { ...csrfHeader(), "HX-Request": "true" };
  const response = await fetch(form.action, { method: "POST", body, headers }).catch(() => null);
  if (!response?.ok) {
    const refusal = await response?.json().catch(() => null);
    toast(refusal?.detail ?? gettext("The server could not do that. Try again."), "error");
    return;
  }
  const text = await response.text();
  try {
    await navigator.clipboard.writeText(text);
    toast(gettext("Copied."));
  } catch {
    // Browsers keep the clipboard from sites without TLS.
    const box = find("#to-copy", HTMLTextAreaElement);
    Object.assign(box, { value: text, hidden: false });
    box.focus();
    box.select();
    toast(gettext("Press Ctrl+C to copy."), "info");
  }
}
