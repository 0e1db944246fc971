/** The journal that the reference was linked to, under its record. */

import { gettext } from "../i18n.js";
import { element, redraw } from "./elements.js";

/** @import { Reference } from "./types" */

/**
 * @typedef {object} JournalLink
 * @property {string} catalogue
 * @property {string} cited
 * @property {string | null} title
 * @property {string[]} issns
 * @property {boolean} in_catalogo
 * @property {string} verdict
 * @property {boolean} doubtful
 * @property {string} url
 */

/** @param {HTMLElement} panel @param {Reference & { journal?: JournalLink | null }} reference */
export function draw(panel, { journal: link, record }) {
  panel.hidden = !link;
  if (!link) return;
  const named = record.csl["container-title"];
  const isStale = Boolean(named) && named !== link.cited;
  redraw(panel, [link, isStale], () => [
    element("span.help", { dir: "auto" }, link.catalogue),
    element("a", { href: link.url, dir: "auto" }, link.title ?? link.verdict),
    element(
      "span.row.tight",
      {},
      link.in_catalogo && element("span.badge.success", { translate: "no" }, "Catálogo 2.0"),
      link.title && element("span.badge", {}, link.verdict),
      link.doubtful && element("span.badge.warning", {}, gettext("Doubtful")),
      isStale && element("span.badge.warning", {}, gettext("The name has changed since it was linked")),
      link.issns.length > 0 && element("span.help", {}, `ISSN ${link.issns.join(", ")}`),
    ),
  ]);
}
