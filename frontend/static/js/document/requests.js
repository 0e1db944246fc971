/** Calls to the API. A failure is thrown, in words that can be shown. */

import { csrfHeader } from "../dom.js";
import { gettext } from "../i18n.js";

const POLL_MS = 1000;

export class Refusal extends Error {}

/** @param {string} url @param {string} [method] @param {object} [content] @returns {Promise<any>} */
export async function call(url, method = "GET", content = undefined) {
  const headers = { "Content-Type": "application/json", ...csrfHeader() };
  const response = await fetch(url, { method, headers, body: JSON.stringify(content) }).catch(() => null);
  if (!response) throw new Refusal(gettext("The server cannot be reached. Check your connection and try again."));
  const data = await response.json().catch(() => null);
  if (!response.ok) throw new Refusal(data?.detail ?? gettext("The server could not do that. Try again."));
  return data;
}

/**
 * Ask for something that a job makes, again and again while it is still wanted.
 * @param {string} url
 * @returns {Promise<any>}
 */
export async function awaitJob(url, isWanted = () => true) {
  for (let pause = POLL_MS / 2; isWanted(); pause = Math.min(pause * 1.3, 10 * POLL_MS)) {
    const made = await call(url, "POST", {});
    if (made) return made;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  return null;
}

/** So that a request which is sent twice is applied once. */
export function newSaveId() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
