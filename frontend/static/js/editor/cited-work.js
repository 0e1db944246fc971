/** The reference's work, under its record: its other references, their corrections, and its match. */

import { format, gettext, ngettext } from "../i18n.js";
import { element, redraw } from "./elements.js";

/** @import { Reference } from "./types" */

/**
 * @typedef {{ variable: string, value: unknown, name: string, text: string }} Offer
 * @typedef {{ label: string, accepted: boolean, disagreements: { variable: string, message: string }[] }} Candidate
 * @typedef {{ state: string, candidates: Candidate[] }} Match
 * @typedef {{ others: number, url: string, offers: Offer[], match: Match | null, match_url: string }} CitedWork
 */

/** @param {HTMLElement} panel @param {Reference & { cited_work?: CitedWork | null }} reference */
export function draw(panel, { cited_work: work, record }) {
  const match = work?.match?.state === "rejected" ? null : work?.match;
  panel.hidden = !work?.others && !match;
  if (!work || panel.hidden) return;
  const own = /** @type {Record<string, unknown>} */ (record.csl);
  const offers = work.offers.filter(({ variable, value }) => JSON.stringify(own[variable]) !== JSON.stringify(value));
  redraw(panel, [work, offers], () => [
    ...(work.others ? [others(work)] : []),
    ...offers.map(offered),
    ...(match ? matched(match, work.match_url) : []),
  ]);
}

/** @param {CitedWork} work */
function others({ others: count, url }) {
  const text = ngettext("%(count)s other reference cites this work", "%(count)s other references cite this work", count);
  return element("a", { href: url }, format(text, { count }));
}

/** @param {Offer} offer */
function offered({ variable, value, name, text }) {
  const command = { type: "button", "data-command": "takeCorrection", "data-argument": JSON.stringify({ [variable]: value }) };
  return element(
    "span.row.tight",
    {},
    element("span.help", {}, gettext("Corrected in another of them")),
    element("span", { dir: "auto" }, `${name}: ${text}`),
    element("button.button.small", command, gettext("Use it here")),
  );
}

/** @param {Match} match @param {string} url */
function matched({ candidates }, url) {
  const accepted = candidates.find((each) => each.accepted);
  if (!accepted) return [element("a", { href: url }, gettext("A doubtful match waits for a reviewer"))];
  return [
    element("span.help", {}, gettext("Matched to the record")),
    element("a", { href: url, dir: "auto" }, accepted.label),
    ...accepted.disagreements.map(({ variable, message }) =>
      element(variable === "notice" ? "span.notice.danger" : "span.notice.warning", {}, message),
    ),
  ];
}
