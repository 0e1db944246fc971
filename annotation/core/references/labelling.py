"""References as new entries, labelled by the project's model where they bring no labels."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from annotation.base.segmenting import get_segmenter
from annotation.core.documents.models import Document
from annotation.core.references import entries
from annotation.core.references.models import Entry
from refmine.parsing import segment
from refmine.records.language import detect_language
from refmine.reference import Label, Reference


def labelled_entries(
    document: Document, first: int, references: Sequence[Reference], model_name: str = ""
) -> Iterator[Entry]:
    """Unsaved entries. The project's model labels the references that have no labels."""
    bare = [reference for reference in references if not reference.spans]
    segmenter = get_segmenter(document.project_id) if bare else None
    readings = iter(segment(bare, segmenter) if segmenter else ())
    for index, reference in enumerate(references, first):
        source = model_name
        if segmenter and not reference.spans:
            reading, source = next(readings), "" if reference.known else segmenter.name
            reference = replace(
                reference, spans=reading.spans, confidence=reading.confidence, unknown=()
            )
        title = reference.value(Label.TITLE) or ""
        language = reference.language or document.language or detect_language(title, reference.text)
        yield entries.new_entry(document, index, replace(reference, language=language), source)
