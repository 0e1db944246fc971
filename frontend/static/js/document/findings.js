/** What the checks found: a button for each kind in the list, and each citation that has no entry. */

import { element, find } from "../dom.js";
import { format, gettext } from "../i18n.js";

/** @import { Finding, Source } from "./types" */

/**
 * @param {{ results: Finding[], citations_checked: boolean, is_partial: boolean }} found
 * @param {{ reference: (id: number) => void, place: (source: Source) => void }} go
 */
export function drawFindings({ results, citations_checked: hasCitations, is_partial: isPartial }, go) {
  const ofEntries = results.filter((finding) => finding.reference_id);
  const kinds = [...new Set(ofEntries.map((finding) => finding.kind_name))];
  const buttons = kinds.map((name) => {
    const own = ofEntries.filter((finding) => finding.kind_name === name);
    return stepper(name, [...new Set(own.map((finding) => finding.reference_id ?? 0))], go.reference);
  });
  find("#kinds", HTMLElement).replaceChildren(...buttons);
  const citations = results.filter((finding) => !finding.reference_id);
  find("#citations", HTMLElement).replaceChildren(...citations.map((finding) => citation(finding, go.place)));
  const flagged = new Set(ofEntries.map((finding) => `${finding.kind} ${finding.reference_id}`));
  const count = flagged.size + citations.length + document.querySelectorAll("#warnings li").length;
  const badge = find("#finding-count", HTMLElement);
  badge.textContent = count ? String(count) : gettext("Nothing found");
  badge.className = count ? "badge warning" : "badge success";
  find("#no-citations", HTMLElement).hidden = hasCitations;
  find("#partly-checked", HTMLElement).hidden = !isPartial;
}

/** Each press goes to the next of these entries. @param {string} name @param {number[]} ids @param {(id: number) => void} go */
function stepper(name, ids, go) {
  const count = element("span.badge.warning", {}, String(ids.length));
  const button = element("button.button.small", { type: "button" }, name, count);
  let reached = 0;
  button.addEventListener("click", () => {
    go(ids[reached]);
    if (ids.length > 1) count.textContent = `${reached + 1} / ${ids.length}`;
    reached = (reached + 1) % ids.length;
  });
  return button;
}

/** @param {Finding} finding @param {(source: Source) => void} go */
function citation({ text, message, source }, go) {
  const button = element(
    "button",
    { type: "button" },
    element("b", {}, placeName(source ?? {})),
    element("span", {}, element("q", { dir: "auto" }, text), `: ${message}`),
  );
  button.addEventListener("click", () => source && go(source));
  return element("li", {}, button);
}

/** @param {Source} source */
function placeName({ page, paragraph, line }) {
  if (page) return format(gettext("page %(number)s"), { number: page });
  if (paragraph) return format(gettext("paragraph %(number)s"), { number: paragraph });
  return format(gettext("line %(number)s"), { number: line });
}
