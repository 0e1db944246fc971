/** What every page does: menus, copying, and htmx's headers and failures. */

import "./dialogs.js";
import "./theme.js";
import { csrfHeader, find } from "./dom.js";
import { gettext } from "./i18n.js";
import { toast } from "./toasts.js";

// So that reloading the answer to a form opens the page, and does not ask to send the form again.
if ("posted" in document.documentElement.dataset) history.replaceState(null, "", location.href);

/** @param {EventTarget | null} inside */
function closeMenus(inside) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!(inside instanceof Node && menu.contains(inside))) menu.removeAttribute("open");
  }
}

document.addEventListener("pointerdown", (event) => closeMenus(event.target));
document.addEventListener("focusin", (event) => closeMenus(event.target));
document.addEventListener("keydown", (event) => {
  const opener = document.querySelector("details.menu[open] summary");
  if (event.key !== "Escape" || !(opener instanceof HTMLElement)) return;
  closeMenus(null);
  opener.focus();
});

// <button data-copy="id of an input">
document.addEventListener("click", async ({ target }) => {
  const id = target instanceof Element && target.closest("[data-copy]")?.getAttribute("data-copy");
  if (!id) return;
  const input = find(`#${id}`, HTMLInputElement);
  input.select();
  try {
    await navigator.clipboard.writeText(input.value);
    toast(gettext("Copied."));
  } catch {
    // Browsers keep the clipboard from sites without TLS.
    toast(gettext("Press Ctrl+C to copy."), "info");
  }
});

document.addEventListener("htmx:configRequest", (event) => {
  Object.assign(event.detail.headers, csrfHeader());
  // Django would prefer the form's own copy, which is as old as the page.
  event.detail.formData.delete("csrfmiddlewaretoken");
});

document.addEventListener("htmx:responseError", ({ detail: { xhr } }) => {
  const isJson = xhr.getResponseHeader("Content-Type")?.includes("json");
  const explanation = isJson && JSON.parse(xhr.responseText).detail;
  toast(explanation || gettext("The server could not do that. Try again."), "error");
});

document.addEventListener("htmx:sendError", () => {
  toast(gettext("The server cannot be reached. Check your connection and try again."), "error");
});
