/** The dialogs that correct the record: its type, its people and its other fields. */

import { find } from "../dom.js";
import { format, gettext } from "../i18n.js";
import { showDialog } from "./dialogs.js";
import { byId, nameChip } from "./elements.js";
import { automaticValue, ET_AL, typedValue, valueText } from "./fields.js";
import { setup } from "./setup.js";
import { nameToLine } from "./typing.js";
import { labelled, patched, sameValue } from "./work.js";

/** @import { Editor } from "./editor.js" */
/** @import { OpenReference } from "./open-reference.js" */
/** @import { Corrections, Name } from "./types" */

const ET_AL_ROLES = ["author", "editor", "translator"];

/** @param {Editor} editor @param {OpenReference} opened @param {Corrections} changes */
export function correct(editor, opened, changes) {
  editor.edit(opened, { corrections: patched(opened.work.corrections, changes) }, opened.selection);
}

/** @param {Editor} editor @param {OpenReference} opened */
export function chooseType(editor, opened) {
  const other = find("#other-type", HTMLSelectElement);
  const type = opened.work.corrections.type ?? automatic(opened, "type");
  other.value = type ?? "document";
  for (const button of byId("common-types").querySelectorAll("button"))
    button.ariaPressed = String(button.value === type);
  showDialog("type", (choice) =>
    correct(editor, opened, { type: choice === "automatic" ? null : choice || other.value }),
  );
}

/**
 * @param {Editor} editor
 * @param {OpenReference} opened
 * @param {string} [variable] The one to begin with. Without it, the person first chooses.
 */
export async function correctFields(editor, opened, variable) {
  if (variable === "type") return chooseType(editor, opened);
  if (variable && !knownRecord(opened, variable)) await editor.exclusively(() => editor.buildRecord(opened));
  const id = variable && setup.variables[variable].kind === "names" ? "authors" : "fields";
  const form = new FieldForm(byId(id), opened, variable ?? "DOI");
  showDialog(id, (choice) => {
    const failure = form.take(choice);
    if (!failure) editor.edit(opened, { corrections: form.corrections }, opened.selection);
    return failure;
  });
  (variable ? form.box : form.chooser).focus();
}

/** One variable at a time. What is typed for several is one change. */
class FieldForm {
  /** The box's text as it was filled, so that merely looking corrects nothing. */
  #filled = "";

  /** @param {HTMLElement} dialog @param {OpenReference} opened @param {string} variable */
  constructor(dialog, opened, variable) {
    this.dialog = dialog;
    this.opened = opened;
    this.variable = variable;
    this.corrections = opened.work.corrections;
    this.chooser = find("select", HTMLSelectElement, dialog);
    this.box = find("textarea", HTMLTextAreaElement, dialog);
    this.etAl = dialog.querySelector("input");
    this.chooser.onchange = () => this.#choose(this.chooser.value);
    this.box.oninput = () => this.#preview();
    this.#fill();
  }

  /** Note what the box holds, or the button's choice. @returns {string} Why it cannot be, or "". */
  take(choice = "") {
    const { variable } = this;
    const isNames = setup.variables[variable].kind === "names";
    if (choice) {
      this.#set(variable, choice === "reset" ? null : isNames ? [] : "");
      this.#setEtAl(choice === "reset" && Boolean(automatic(this.opened, ET_AL)?.includes(variable)));
      return "";
    }
    const value = typedValue(variable, this.box.value, this.#value(variable));
    if (this.box.value !== this.#filled) {
      if (value === undefined) return variable === "DOI" ? badDoi() : badDate();
      this.#set(variable, value);
    }
    this.#setEtAl(Boolean(this.etAl?.checked));
    return "";
  }

  /** @param {string} variable */
  #choose(variable) {
    const failure = this.take();
    this.#part(".failure").textContent = failure;
    if (failure) return void (this.chooser.value = this.variable);
    this.variable = variable;
    this.#fill();
  }

  #fill() {
    const { variable, opened, box, etAl } = this;
    const { kind, label } = setup.variables[variable];
    const printed = labelled(opened.work, label).join(" ");
    const isKnown = variable in this.corrections || knownRecord(opened, variable);
    this.chooser.value = variable;
    // Offline, the labelled words are the best start that there is.
    box.value = isKnown ? valueText(variable, this.#value(variable), "\n") : printed;
    this.#filled = box.value;
    const quoted = Object.assign(this.#part(".quoted"), { textContent: printed, hidden: !printed });
    quoted.dataset.label = label ?? "";
    for (const help of this.dialog.querySelectorAll("[data-kind]"))
      help.toggleAttribute("hidden", help.getAttribute("data-kind") !== kind);
    const value = valueText(variable, automatic(opened, variable)) || "–";
    this.#part(".automatic").textContent = format(gettext("Automatic: %(value)s"), { value });
    for (const part of [".automatic", "[value=reset]"]) this.#part(part).hidden = !(variable in this.corrections);
    if (etAl) {
      etAl.checked = Boolean(this.#value(ET_AL)?.includes(variable));
      etAl.closest("label")?.toggleAttribute("hidden", !ET_AL_ROLES.includes(variable));
    }
    this.#preview();
  }

  #preview() {
    const value = typedValue(this.variable, this.box.value, this.#value(this.variable));
    const chips = Array.isArray(value) ? value.flatMap((name) => [chip(name), " "]) : [];
    this.dialog.querySelector("#author-preview")?.replaceChildren(...chips);
  }

  /** @param {boolean} isCutShort */
  #setEtAl(isCutShort) {
    const before = this.#value(ET_AL) ?? [];
    const roles = ET_AL_ROLES.filter((role) => (role === this.variable ? isCutShort : before.includes(role)));
    if (!sameValue(roles, before)) this.#set(ET_AL, roles);
  }

  /** The automatic value is no correction. @param {string} variable @param {any} value */
  #set(variable, value) {
    const none = Array.isArray(value) ? [] : "";
    const isAutomatic =
      knownRecord(this.opened, variable) && sameValue(value, automatic(this.opened, variable) ?? none);
    this.corrections = patched(this.corrections, { [variable]: isAutomatic ? null : value });
  }

  /** @param {string} variable */
  #value(variable) {
    return this.corrections[variable] ?? automatic(this.opened, variable);
  }

  /** @param {string} selector */
  #part(selector) {
    return find(selector, HTMLElement, this.dialog);
  }
}

/** The work's record or, until it comes, one in which this variable had the same words.
 * @param {OpenReference} opened
 * @param {string} variable
 */
function knownRecord({ record, records, work }, variable) {
  const { label } = setup.variables[variable];
  return record ?? records.findLast((each) => sameValue(labelled(each.work, label), labelled(work, label)))?.record;
}

/** @param {OpenReference} opened @param {string} variable */
function automatic(opened, variable) {
  const record = knownRecord(opened, variable);
  return record ? automaticValue(record, variable) : null;
}

/** @param {Name} name */
function chip(name) {
  const [family, ...rest] = name.literal ? [name.literal] : nameToLine(name).split(",");
  return nameChip(family, rest.join(",").trim());
}

function badDoi() {
  return gettext("A DOI looks like 10.1234/abc.");
}

function badDate() {
  return gettext("Write a date as 2019, 2019-03 or 2019-03-27.");
}
