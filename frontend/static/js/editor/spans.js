/** Changes to a list of spans. Each gives a new list, in order and with no overlap. */

import { coincide, contains, cover, overlap } from "./passage.js";

/** @import { Passage } from "./passage.js" */
/** @import { Span, Stretch } from "./types" */

// Two of these in a row are two values, unless no space parts them.
const REPEATABLE = new Set(["doi", "url", "isbn", "issn", "identifier"]);

/**
 * Take the labels off a stretch. What is left of a field loses its outer punctuation.
 * @param {Passage} passage
 * @param {Span[]} spans
 * @param {Stretch} stretch
 * @returns {Span[]}
 */
export function clear(passage, spans, stretch) {
  return spans.flatMap((span) => {
    if (!overlap(span, stretch)) return [span];
    const { label, start, end } = span;
    const head = start < stretch.start && passage.trim({ start, end: stretch.start });
    const tail = stretch.end < end && passage.trim({ start: stretch.end, end });
    return [head, tail].flatMap((rest) => (rest ? [{ label, ...rest }] : []));
  });
}

/**
 * Make a span exactly as given, at the cost of whatever is in its way.
 * @param {Passage} passage
 * @param {Span[]} spans
 * @param {Span} span
 */
export function place(passage, spans, { label, start, end }) {
  const span = { label, start, end };
  return [...clear(passage, spans, span), span].sort((a, b) => a.start - b.start);
}

/**
 * Label a stretch. Inside a field with that label it narrows the field; beside one it joins it.
 * @param {Passage} passage
 * @param {Span[]} spans
 * @param {Stretch} stretch
 * @param {string} label
 */
export function applyLabel(passage, spans, stretch, label) {
  const around = spans.find((span) => span.label === label && contains(span, stretch));
  if (around) return resize(passage, spans, around, stretch);
  const others = clear(passage, spans, stretch);
  const neighbours = [
    others.findLast((span) => span.end <= stretch.start),
    others.find((span) => span.start >= stretch.end),
  ];
  let whole = stretch;
  for (const span of neighbours) {
    if (span?.label === label && adjoins(passage, span, stretch)) whole = cover(whole, span);
  }
  return place(passage, others, { ...whole, label });
}

/**
 * @param {Passage} passage
 * @param {Span[]} spans
 * @param {Span} field
 * @param {Stretch} stretch
 */
export function resize(passage, spans, field, stretch) {
  const others = spans.filter((span) => !coincide(span, field));
  return place(passage, others, { ...stretch, label: field.label });
}

/** The spans of `a` that `b` lacks. @param {Span[]} a @param {Span[]} b */
export function missingFrom(a, b) {
  return a.filter((span) => !b.some((other) => other.label === span.label && coincide(span, other)));
}

/** @param {Span[]} a @param {Span[]} b */
export function sameSpans(a, b) {
  return a.length === b.length && !missingFrom(a, b).length;
}

/** @param {Passage} passage @param {Span} span @param {Stretch} stretch */
function adjoins(passage, span, stretch) {
  const gap = { start: Math.min(span.end, stretch.end), end: Math.max(span.start, stretch.start) };
  if (gap.start === gap.end) return true;
  if (REPEATABLE.has(span.label) && /\s/.test(passage.slice(gap))) return false;
  return !passage.trim(gap);
}
