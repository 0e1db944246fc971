"""A list's citation style: guessed at import, and corrected for the whole list at once."""

from annotation.core.documents.models import Document
from annotation.core.references.models import Entry
from annotation.core.references.places import document_range
from refmine.styles import guess_style

#: Of a longer list, the guess goes by this many from its start.
SAMPLE_SIZE = 1_000
RESTYLED_AT_ONCE = 2_000


def set_guess(document: Document, texts: list[str]) -> None:
    """Unless a style was given. Nothing is stored."""
    if not document.style and (guess := guess_style(texts)):
        document.style, document.style_confidence = guess


def restyle_some(document_id: int, old: str) -> bool:
    """Give the list's style to some of its entries that have the old one. True if more may.

    Call it in a transaction. It reads the style afresh, so corrections may overtake each other.
    """
    document = Document.objects.filter(pk=document_id).select_for_update(no_key=True).first()
    if document is None or document.style == old:
        return False
    stale = Entry.objects.filter(
        project=document.project_id, style=old, place__range=document_range(document_id)
    )
    some = stale.order_by("place").values("pk")[:RESTYLED_AT_ONCE]
    return Entry.objects.filter(pk__in=some).update(style=document.style) == RESTYLED_AT_ONCE
