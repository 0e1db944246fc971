"""Parse the strings of a request, and say which could not be parsed."""

import re
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _
from rest_framework import exceptions

from annotation.base.segmenting import get_segmenter
from refmine.parsing import parse_stream
from refmine.reference import MAX_REFERENCE_LENGTH, Reference
from refmine.segmenters import Segmenter

MAX_REQUEST_REFERENCES = 5_000
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


def parse_each(
    texts: Sequence[str], segmenter: Segmenter | None = None
) -> Iterator[tuple[Reference, str | None]]:
    """For each text in order, its reference and, if it could not be parsed, the reason."""
    checked = [(text, _fault(text)) for text in texts]
    sound = (Reference(text) for text, fault in checked if not fault)
    parsed = parse_stream(sound, segmenter or get_segmenter())
    for text, fault in checked:
        # Half of a character cannot be written as UTF-8.
        yield Reference(_LONE_SURROGATE.sub("\ufffd", text)) if fault else next(parsed), fault


def _fault(text: str) -> str | None:
    if len(text) > MAX_REFERENCE_LENGTH:
        message = _("The reference has %(length)s characters; the limit is %(limit)s.")
        return message % {"length": len(text), "limit": MAX_REFERENCE_LENGTH}
    if not text.strip():
        return _("The reference is empty.")
    if "\0" in text or _LONE_SURROGATE.search(text):
        return _("The reference holds binary data or half of a character.")
    return None


class TooLarge(exceptions.APIException):
    status_code = 413
