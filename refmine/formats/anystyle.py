"""AnyStyle's training XML: a `dataset` of `sequence`s, each a row of labelled segments."""

from collections.abc import Iterator
from dataclasses import replace

from refmine.conventions.containers import name_whole_work
from refmine.errors import Report
from refmine.formats.markup import TaggedText, UnusableEntry, read_entries
from refmine.formats.record import one_line
from refmine.formats.stamps import restore
from refmine.inputs.xml import Element, local_name
from refmine.reference import Label, Reference, Span

#: The labels that AnyStyle has under another name.
TAGS = {
    Label.NUMBER: "citation-number",
    Label.SERIES: "collection-title",
    Label.YEAR: "date",
    Label.PAGE: "pages",
}
_LABELS = {
    **{label.value: label for label in Label},
    **{tag: label for label, tag in TAGS.items()},
    "journal": Label.CONTAINER_TITLE,
    "medium": Label.GENRE,
}
_WITHOUT_COUNTERPART = {"source", "director", "producer"}


def read_tree(root: Element, source: str, report: Report) -> Iterator[Reference]:
    return read_entries(root.iter("{*}sequence"), _reference, source, report)


def shown(sequence: Element) -> tuple[str, list[str]]:
    """The sequence's text and markup, for its stamp."""
    segments = [(local_name(each), one_line(each.text or "")) for each in sequence.iter("*")][1:]
    return " ".join(text for _, text in segments), [f"{tag} {text}" for tag, text in segments]


def _reference(sequence: Element) -> Reference:
    if (stamp := sequence.get("spans")) and (exact := restore(stamp, *shown(sequence))):
        return exact
    tagged = TaggedText()
    for segment in sequence.iterchildren("*"):
        tag, start = local_name(segment), len(tagged.text)
        tagged.add_content(segment)
        if tag in _LABELS:
            tagged.spans.append(Span(_LABELS[tag], start, len(tagged.text)))
        elif tag in _WITHOUT_COUNTERPART:
            tagged.unknown.append((start, len(tagged.text)))
        else:
            raise UnusableEntry(f"<{tag}> is not an AnyStyle label")
        tagged.add(" ")
    reference = tagged.reference()
    if sequence.find("{*}journal") is not None:
        return reference
    return replace(reference, spans=name_whole_work(reference.text, reference.spans))
