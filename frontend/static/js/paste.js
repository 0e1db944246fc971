import { find } from "./dom.js";
import { offerExport } from "./paste-export.js";

const form = find("#paste", HTMLFormElement);
const text = find("textarea", HTMLTextAreaElement, form);
const file = find("[type=file]", HTMLInputElement, form);
const column = find("[name=column]", HTMLInputElement, form);
const example = find("#example", HTMLButtonElement);
const results = find("#results", HTMLElement);

const TABLE = /\.(csv|tsv|xlsx|jsonl?)$/i;

function showSource() {
  const name = file.files?.[0]?.name ?? "";
  find("#file-name", HTMLElement).textContent = name;
  find("#chosen", HTMLElement).hidden = !name;
  find("#file-hint", HTMLElement).hidden = Boolean(name);
  find("#column", HTMLElement).hidden = !TABLE.test(name);
  // The example must never replace what someone has typed or chosen.
  example.hidden = Boolean(text.value || name);
}

function removeFile() {
  file.value = "";
  showSource();
}

function parseFile() {
  column.value = "";
  showSource();
  if (file.value) form.requestSubmit();
}

// A file is read in place of the text, so whichever came last is what is parsed.
text.addEventListener("input", removeFile);
file.addEventListener("change", parseFile);
find("#remove-file", HTMLButtonElement).addEventListener("click", () => {
  removeFile();
  text.focus();
});
showSource();

document.addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});

document.addEventListener("drop", (event) => {
  const dropped = event.dataTransfer?.files[0];
  if (!dropped) return;
  event.preventDefault();
  const one = new DataTransfer();
  one.items.add(dropped);
  file.files = one.files;
  parseFile();
});

example.addEventListener("click", () => {
  text.value = example.dataset.text ?? "";
  showSource();
  form.requestSubmit();
});

form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});

results.addEventListener("click", ({ target }) => {
  const button = target instanceof Element && target.closest("[data-split]");
  if (!button) return;
  const splitting = find(`#${button.getAttribute("aria-controls")}`, HTMLFormElement);
  splitting.hidden = !splitting.hidden;
  button.setAttribute("aria-expanded", String(!splitting.hidden));
  if (!splitting.hidden) find("textarea", HTMLTextAreaElement, splitting).focus();
});

results.addEventListener("keydown", (event) => {
  const splitting = event.target instanceof Element && event.target.closest("form.splitting");
  const isSent = event.key === "Enter" && (event.ctrlKey || event.metaKey);
  if (isSent && splitting instanceof HTMLFormElement) splitting.requestSubmit();
});

results.addEventListener("htmx:afterSwap", () => {
  offerExport();
  // Moving the focus shows the results, and has screen readers say how many there are.
  const changed = results.querySelector("[data-changed]") ?? results.querySelector("h2");
  if (changed instanceof HTMLElement) changed.focus();
});
offerExport();
