"""Reference strings to references with spans and records."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from os import PathLike
from typing import NamedTuple

from refmine.errors import InputError
from refmine.inputs.plain import length_fault
from refmine.records import Earlier, add_next_record
from refmine.records.lead_in import LeadIn
from refmine.reference import Label, Reference, Span
from refmine.segmenters import Segmenter, load_segmenter

# Large enough to spread the cost of each call to the network over many references.
BATCH_SIZE = 1024
#: How far back a run of ditto dashes is followed, where a list is not read from its start.
MAX_DITTO_RUN = 100


def parse(
    texts: Iterable[str] | str, *, model: str | PathLike[str] | None = None
) -> list[Reference]:
    """Parse each text as one reference of one list, in order.

    Raises InputError for a text over the length limit, and ModelError for a model that cannot
    be used.
    """
    references = []
    for number, text in enumerate([texts] if isinstance(texts, str) else texts, 1):
        if not isinstance(text, str):
            raise TypeError(f"reference {number} is {type(text).__name__}, not str")
        if cause := length_fault(text):
            raise InputError("texts", f"reference {number}", cause)
        references.append(Reference(text))
    return list(parse_stream(references, load_segmenter(model)))


def parse_stream(
    references: Iterable[Reference], segmenter: Segmenter, *, batch_size: int = BATCH_SIZE
) -> Iterator[Reference]:
    """Segment one list's references afresh and add their records, a batch at a time.

    Ditto dashes and `Ibid.` draw on earlier entries, so call this once for each file.
    """
    references, earlier = iter(references), Earlier()
    while batch := list(islice(references, batch_size)):
        for reference in segment(batch, segmenter):
            yield add_next_record(reference, earlier)


class Stretch(NamedTuple):
    """A part of a list that can be parsed apart from the rest."""

    references: list[Reference]
    #: How many of them are earlier entries, there only because later ones may point back to them.
    lead_in: int


def stretches(references: Iterable[Reference], size: int = BATCH_SIZE) -> Iterator[Stretch]:
    references = iter(references)
    passed = LeadIn()
    while own := list(islice(references, size)):
        lead_in = passed.needed_by(own)
        yield Stretch(lead_in + own, len(lead_in))
        passed.extend(own)


def parse_stretch(stretch: Stretch, segmenter: Segmenter) -> Iterator[Reference]:
    parsed = parse_stream(stretch.references, segmenter, batch_size=len(stretch.references))
    return islice(parsed, stretch.lead_in, None)


def segment(batch: Sequence[Reference], segmenter: Segmenter) -> Iterator[Reference]:
    """Each reference with fresh spans, and with all that its file said of it."""
    found = iter(segmenter.segment([each.text for each in batch if not each.known]))
    for given in batch:
        segmented, origin = _as_known(given) if given.known else next(found), given.origin()
        origin.pop("known", None)
        yield replace(segmented, **origin) if origin else segmented


def _as_known(reference: Reference) -> Reference:
    """A database gives one name, and no way to tell a book's from a journal's without a number."""
    labels = {label for label, _, _ in reference.known}
    confidence = 1.0 if labels & {Label.VOLUME, Label.PAGE} else 0.5
    spans = (Span(Label(label), start, end, confidence) for label, start, end in reference.known)
    return Reference(reference.text, tuple(spans), confidence)
