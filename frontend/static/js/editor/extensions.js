/** The panels that other apps add: see `EditorPanel` in annotation/core/projects/extensions.py. */

import { setup } from "./setup.js";

/** @type {Map<string, import("./types").Panel>} */
export const addedPanels = new Map();

/** The editor does not wait for them. @param {() => void} onLoad */
export function loadPanels(onLoad) {
  for (const [name, { script }] of Object.entries(setup.panels)) {
    import(script).then((panel) => addedPanels.set(name, panel)).then(onLoad);
  }
}
