/** The panels that other apps add: see `EditorPanel` in annotation/core/projects/extensions.py. */

import { setup } from "./setup.js";

/** @type {Map<string, import("./types").Panel>} */
export const addedPanels = new Map();

/** The editor does not wait for them. @param {() => void} onLoad */
export function loadPanels(onLoad) {
  for (const name of Object.keys(setup.panels)) loadPanel(name).then(onLoad);
}

/** The browser fetches a script once, however often this is called. @param {string} name */
export async function loadPanel(name) {
  /** @type {import("./types").Panel} */
  const panel = await import(setup.panels[name].script);
  addedPanels.set(name, panel);
  return panel;
}
