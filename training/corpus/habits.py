"""What web pages, XML and TeX do to a reference of any kind, with its spans kept right."""

import re
from collections.abc import Callable
from random import Random

from refmine.reference import Label, Reference, Span
from training.corpus.noise import Edit, apply_edits

_TITLES = (Label.TITLE, Label.CONTAINER_TITLE)
_TAGS = ("i", "i", "em", "b", "strong", "span", "cite")
_ATTRIBUTES = ("", "", ' target="_blank"', ' rel="noopener"', ' target="_blank" rel="nofollow"')
_SPACE_BY_MARK = re.compile(r"(?<=[.,;:)”]) | (?=[(“])")
_JOINING_WORD = re.compile(r"(?<=\.) (?:and|y|e|et) (?=[A-Z])")


def with_habit(reference: Reference, rng: Random) -> Reference:
    if not reference.spans:
        return reference
    (habit,) = rng.choices(list(_HABITS), list(_HABITS.values()))
    return habit(reference, rng)


def _citing_pages(reference: Reference, rng: Random) -> Reference:
    """TeX's `backref` ends an entry with the pages that cite it, which are no part of it."""
    if reference.spans[-1].label in (Label.URL, Label.DOI):
        return reference
    pages = ", ".join(
        map(str, sorted(rng.sample(range(1, rng.choice((9, 30, 200))), 4))[: rng.randint(1, 4)])
    )
    wording = rng.choice(("{}",) * 6 + ("(Cited on page {}.)", "Citado na página {}.", "↑{}"))
    end = len(reference.text.rstrip(" .;,"))
    if end < reference.spans[-1].end:
        return reference
    return apply_edits(reference, [(end, len(reference.text), ". " + wording.format(pages))])


def _markup(reference: Reference, rng: Random) -> Reference:
    edits: list[Edit] = []
    address = (
        f"https://{rng.choice(('www.', ''))}site{rng.randint(1, 99)}.org/a/{rng.getrandbits(12)}"
    )
    for label, start, end, _ in reference.spans:
        if label == Label.TITLE and rng.random() < 0.5:
            opening = f'<a href="{address}"{rng.choice(_ATTRIBUTES)}>'
            edits += [(start, start, opening), (end, end, "</a>")]
        elif label in _TITLES and rng.random() < 0.7:
            tag = rng.choice(_TAGS)
            edits += [(start, start, f"<{tag}>"), (end, end, f"</{tag}>")]
    marked = apply_edits(reference, edits)
    if (start := marked.text.find(address)) < 0:
        return marked
    spans = sorted(
        [*marked.spans, Span(Label.URL, start, start + len(address))], key=lambda s: s[1]
    )
    return Reference(marked.text, tuple(spans), unknown=marked.unknown)


def _lost_spaces(reference: Reference, rng: Random) -> Reference:
    """Taking the tags out of XML leaves no space where two elements met."""
    text, spans = reference.text, reference.spans
    edits: list[Edit] = []
    end = 0
    for span in spans:
        lost = [*_SPACE_BY_MARK.finditer(text, max(end - 1, 0), span.start)]
        edits += [(*space.span(), "") for space in lost if rng.random() < 0.8]
        if span.label in (Label.AUTHOR, Label.EDITOR):
            if text.endswith((" in ", " In ", " en "), 0, span.start):
                edits.append((span.start - 1, span.start, ""))
            words = _JOINING_WORD.finditer(text, span.start, span.end)
            edits += [(*word.span(), word[0].strip()) for word in words]
        end = span.end
    return apply_edits(reference, edits)


_HABITS: dict[Callable[[Reference, Random], Reference], int] = {
    _citing_pages: 4,
    _markup: 3,
    _lost_spaces: 3,
}
