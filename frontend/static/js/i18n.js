/** Translations, from Django's catalogue for the page's language. */

export const { gettext, ngettext } = django;

/**
 * Fill the `%(name)s` places of a translated message.
 * @param {string} message
 * @param {Record<string, unknown>} values
 */
export function format(message, values) {
  return django.interpolate(message, values, true);
}
