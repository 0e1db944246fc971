/** In the report's own file, a figure opens its references. It is inlined, so it imports nothing. */

/** @type {{figures: number[][], references: Record<number, [string, number]>, documents: Record<number, string>}} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");
const dialog = /** @type {HTMLDialogElement} */ (document.querySelector("dialog"));

document.addEventListener("click", (event) => {
  const link = /** @type {Element} */ (event.target).closest("a[href^='#figure-']");
  if (!link) return;
  event.preventDefault();
  const ids = data.figures[Number(link.getAttribute("href")?.split("-")[1])];
  const list = document.createElement("ol");
  for (const id of ids) {
    const [text, source] = data.references[id];
    const item = Object.assign(document.createElement("li"), { dir: "auto", textContent: `${text} ` });
    item.append(Object.assign(document.createElement("small"), { textContent: data.documents[source] }));
    list.append(item);
  }
  dialog.querySelector("ol")?.replaceWith(list);
  dialog.querySelector("span")?.replaceChildren(String(ids.length));
  dialog.showModal();
});

export {};
