/** Copying the paste page's results, and previewing them in a citation style. */

import { csrfHeader, find } from "./dom.js";
import { followFormat, rememberChoices } from "./export-options.js";
import { gettext } from "./i18n.js";
import { toast } from "./toasts.js";

/** @type {WeakSet<HTMLFormElement>} */
const offered = new WeakSet();
let isRestyling = false;

/** Call it whenever new results are shown. */
export function offerExport() {
  const form = document.querySelector("#export");
  if (!(form instanceof HTMLFormElement) || offered.has(form)) return;
  offered.add(form);
  rememberChoices();
  followFormat(form);
  offerCopying(form);
  offerRestyling(form);
}

/** @param {HTMLFormElement} form */
function offerCopying(form) {
  const format = find("select", HTMLSelectElement, form);
  const button = find("#copy", HTMLButtonElement, form);
  const allowCopying = () => {
    button.disabled = format.selectedOptions[0]?.hasAttribute("data-binary") ?? true;
  };
  format.addEventListener("change", allowCopying);
  allowCopying();
  button.hidden = false;
  button.addEventListener("click", () => copy(form, format.value));
}

/** @param {HTMLFormElement} form */
function offerRestyling(form) {
  const panel = find("#restyle", HTMLDetailsElement);
  const content = find("[hx-post]", HTMLElement, panel);
  panel.addEventListener("toggle", () => {
    isRestyling = panel.open;
    if (panel.open) content.dispatchEvent(new Event("restyle"));
  });
  panel.addEventListener("click", (event) => {
    if (event.target instanceof Element && event.target.closest("#copy-list")) {
      copy(form, "text", "html");
    }
  });
  // Enter would otherwise download the form's other format.
  find("#other-style", HTMLInputElement).addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    content.dispatchEvent(new Event("restyle"));
  });
  // The page listens for new results, which the panel's own answers are not.
  panel.addEventListener("htmx:afterSwap", (event) => event.stopPropagation());
  if (isRestyling) {
    document.addEventListener("htmx:afterSettle", () => (panel.open = true), { once: true });
  }
}

/**
 * @param {HTMLFormElement} form
 * @param {string} format
 * @param {string} [richFormat] For programs that can paste italics.
 */
async function copy(form, format, richFormat) {
  const text = await exported(form, format);
  if (text === null) return;
  const html = richFormat && "ClipboardItem" in window ? await exported(form, richFormat) : null;
  try {
    if (html === null) {
      await navigator.clipboard.writeText(text);
    } else {
      const plain = new Blob([text], { type: "text/plain" });
      // The browser reads it under this page's policy, which allows no style sheet of its own.
      const rich = new Blob([html.replace(/<style>[^]*?<\/style>/, "")], { type: "text/html" });
      await navigator.clipboard.write([new ClipboardItem({ "text/plain": plain, "text/html": rich })]);
    }
    toast(gettext("Copied."));
  } catch {
    // Browsers keep the clipboard from sites without TLS.
    if (richFormat) getSelection()?.selectAllChildren(find(".styled-list", HTMLElement));
    else showToCopy(text);
    toast(gettext("Press Ctrl+C to copy."), "info");
  }
}

/** @param {string} text */
function showToCopy(text) {
  const box = find("#to-copy", HTMLTextAreaElement);
  Object.assign(box, { value: text, hidden: false });
  box.focus();
  box.select();
}

/** The file's text, or null once the refusal is shown. @param {HTMLFormElement} form @param {string} format */
async function exported(form, format) {
  const body = new FormData(form);
  body.delete("csrfmiddlewaretoken");
  body.delete("each_document");
  body.set("format", format);
  const headers = { ...csrfHeader(), "HX-Request": "true" };
  const response = await fetch(form.action, { method: "POST", body, headers }).catch(() => null);
  if (response?.ok) return response.text();
  const refusal = await response?.json().catch(() => null);
  toast(refusal?.detail ?? gettext("The server could not do that. Try again."), "error");
  return null;
}
