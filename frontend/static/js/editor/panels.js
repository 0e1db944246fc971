/** What stands around the text: its badges, notices, details and comments. */

import { find } from "../dom.js";
import { format, gettext } from "../i18n.js";
import { get } from "./api.js";
import { byId, byline, element, redraw } from "./elements.js";
import { addedPanels } from "./extensions.js";
import { variableName } from "./fields.js";
import { drawRecord } from "./record.js";
import { labelName, setup } from "./setup.js";
import { missingFrom } from "./spans.js";

/** @import { OpenReference } from "./open-reference.js" */
/** @import { Unsent, Reference } from "./types" */

const LIST = new Intl.ListFormat(document.documentElement.lang);
/** @type {Record<string, string>} */
const TONES = {
  returned: "warning",
  flagged: "warning",
  disputed: "danger",
  annotated: "accent",
  approved: "success",
};

/** @param {OpenReference} opened @param {Unsent | undefined} unsent Its changes that have not landed. */
export function drawPanels(opened, unsent) {
  const { reference } = opened;
  const { id, version, status, held_by } = reference;
  redraw(byId("facts"), [id, version, status], () => facts(reference));
  redraw(byId("notices"), [id, version, status, held_by, opened.isEditable], () => notices(opened));
  byId("not-a-reference").hidden = !opened.work.notReference;
  drawRecord(opened, unsent);
  for (const [name, panel] of addedPanels) panel.draw(byId(name), reference);
  drawDetails(opened);
  drawComments(reference, unsent);
}

/** Fill the lists of languages and styles. */
export async function offerDetails() {
  const { status, data } = await get("");
  if (status !== 200) return;
  for (const { code, name } of data.languages) languageOption(code).text = name;
  byId("styles").append(...data.styles.map((/** @type {string} */ style) => new Option(style)));
  const language = find("#language", HTMLSelectElement);
  const { value } = language;
  language.append(...[...language.options].slice(1).sort((a, b) => a.text.localeCompare(b.text)));
  language.value = value;
}

/** @param {string} code */
function languageOption(code) {
  const select = find("#language", HTMLSelectElement);
  return [...select.options].find(({ value }) => value === code) ?? select.appendChild(new Option(code, code));
}

/** @param {Reference} reference */
function facts(reference) {
  const { status, status_name, confidence, blind, is_draft, duplicate_of } = reference;
  const badge = (/** @type {string} */ tone, /** @type {string} */ text, title = "") =>
    element(tone ? `span.badge.${tone}` : "span.badge", title ? { title } : {}, text);
  const chance = confidence ?? 0;
  const tone = chance >= setup.confident ? "success" : chance >= setup.doubtful ? "warning" : "danger";
  const percent = Math.floor(chance * 100 + 1e-6);
  return [
    origin(reference),
    badge(TONES[status], status_name),
    confidence !== null &&
      badge(
        tone,
        format(gettext("Confidence %(percent)s"), { percent: `${percent}%` }),
        gettext("The estimated chance that every field is right"),
      ),
    is_draft && badge("", gettext("Draft"), gettext("Exports have these changes only once they are accepted")),
    blind && badge("", gettext("Blind"), gettext("Two people annotate it without seeing each other's work")),
    duplicate_of !== null &&
      element("a.badge.warning", { href: setup.references + duplicate_of }, gettext("Duplicate")),
  ].flatMap((fact) => fact || []);
}

/** Its document and its neighbours there: a fragment's first half is the entry before it. @param {Reference} reference */
function origin({ id, document: { name }, previous_id, next_id }) {
  /** @param {number | null} to @param {string} sign @param {string} title */
  const neighbour = (to, sign, title) =>
    to !== null && element("a.neighbour", { href: setup.references + to, title, "aria-label": title }, sign);
  return element(
    "p.origin",
    {},
    element("a.truncate", { href: setup.references + id, title: name }, name),
    neighbour(previous_id, "‹", gettext("The entry before it in the document")),
    neighbour(next_id, "›", gettext("The entry after it in the document")),
  );
}

/** @param {OpenReference} opened */
function notices({ reference, isEditable, isReview, isDisputed }) {
  const { sent_back: reason, held_by, sides, predicted } = reference;
  const made = [];
  if (!isReview && reason) {
    const intro = format(gettext("Sent back by %(name)s:"), { name: reason.user?.name ?? "" });
    made.push(
      element(
        "p.notice.warning",
        {},
        element("span", {}, element("b", {}, intro), " ", element("bdi", {}, reason.text)),
      ),
    );
  }
  if (held_by)
    made.push(element("p.notice.warning", {}, format(gettext("%(name)s has this reference open."), { name: held_by })));
  if (!isEditable) made.push(element("p.notice", {}, gettext("You can read this reference, but not change it.")));
  if (isReview && !isDisputed && sides.length && !sides[0].not_a_reference) {
    const names = LIST.format(sides.map(({ user }) => user?.name ?? ""));
    const differing = [...missingFrom(sides[0].spans, predicted), ...missingFrom(predicted, sides[0].spans)];
    const corrected = Object.keys(sides[0].corrections).map(variableName);
    const fields = LIST.format(new Set([...differing.map(({ label }) => labelName(label)), ...corrected]));
    const message = fields
      ? gettext("Corrected by %(names)s: %(fields)s.")
      : gettext("Accepted by %(names)s with no change of labels.");
    made.push(element("p.notice", {}, format(message, { names, fields })));
  }
  return made;
}

/** @param {OpenReference} opened */
function drawDetails({ work, isEditable }) {
  const [language, style] = [find("#language", HTMLSelectElement), find("#style", HTMLInputElement)];
  languageOption(work.language).selected = true;
  if (document.activeElement !== style) style.value = work.style;
  language.disabled = style.disabled = !isEditable;
  byId("text").lang = work.language;
}

/** @param {Reference} reference @param {Unsent | undefined} unsent */
function drawComments(reference, unsent) {
  const waiting = (unsent?.changes ?? []).filter(({ route }) => route === "comments");
  const comments = [
    ...reference.comments,
    ...waiting.map(({ body }) => ({ user: setup.user, text: body.text, created_at: "" })),
  ];
  byId("comments").hidden = !comments.length;
  redraw(byId("comment-list"), comments, () =>
    comments.map((comment) => element("li", {}, byline(comment), element("p.remark", { dir: "auto" }, comment.text))),
  );
}
