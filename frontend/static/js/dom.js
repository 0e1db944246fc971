/**
 * The element that a page is known to have.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [parent]
 * @returns {T}
 */
export function find(selector, type, parent = document) {
  const element = parent.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`The page has no ${type.name} ${selector}`);
  return element;
}

/** The header that every request which changes something must carry. */
export function csrfHeader() {
  // Read each time, for signing in from another tab changes it.
  const current = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
  return { "X-CSRFToken": current ?? "" };
}

/**
 * @param {string} tag With its classes: `p.muted.small`.
 * @param {Record<string, string>} attributes
 * @param {(Node | string | false | null | undefined)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const made = document.createElement(name);
  made.classList.add(...classes);
  for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, value);
  made.append(...children.flatMap((child) => child || []));
  return made;
}
