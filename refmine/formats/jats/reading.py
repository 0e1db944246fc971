"""Read JATS references, tagged in place or as an `element-citation` beside the string."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from refmine.conventions.alignment import unexplained
from refmine.conventions.markers import only_markers
from refmine.errors import Report
from refmine.formats.jats.aligning import align
from refmine.formats.jats.labels import label_of, markup_of
from refmine.formats.markup import TaggedText, UnusableEntry, read_entries
from refmine.formats.record import one_line
from refmine.formats.stamps import restore
from refmine.inputs.xml import Element
from refmine.reference import Label, Reference, Span

# Publishers tag links even in strings that are otherwise plain.
_LINKS = {Label.URL, Label.DOI, Label.IDENTIFIER, Label.NUMBER}


def read_tree(root: Element, source: str, report: Report) -> Iterator[Reference]:
    """Every `ref`; one with a plain string and no fields comes without spans."""
    return read_entries(root.iter("{*}ref"), _reference, source, report)


def _reference(ref: Element) -> Reference:
    mixed, fields = ref.find(".//{*}mixed-citation"), ref.find(".//{*}element-citation")
    if mixed is None:
        raise UnusableEntry("it has no <mixed-citation>, so there is no string to label")
    if stamp := mixed.get("specific-use"):
        text = one_line("".join(map(str, mixed.itertext())))
        if exact := restore(stamp, text, markup_of(fields)):
            return exact
    tagged = TaggedText()
    tagged.add_content(mixed, partial(label_of, citation=mixed))
    if any(span.label not in _LINKS for span in tagged.spans):
        tagged.spans = _join_neighbours(tagged.text, tagged.spans)
    elif fields is not None:
        tagged.spans = align(tagged.text, fields)
    else:
        return Reference(tagged.reference().text)
    reference = tagged.reference()
    return replace(reference, unknown=unexplained(reference.text, reference.spans))


def _join_neighbours(text: str, spans: list[Span]) -> list[Span]:
    """JATS tags each name, date part and page number alone; we label the whole field."""
    joined: list[Span] = []
    for span in spans:
        last = joined[-1] if joined else None
        if last and last.label == span.label and _only_glue(text[last.end : span.start]):
            joined[-1] = last._replace(end=span.end)
        else:
            joined.append(span)
    return joined


def _only_glue(between: str) -> bool:
    return only_markers(between) or between.strip(" ,;.") in ("and", "y", "e", "et", "und", "de")
