"""Opening a PDF."""

import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import BinaryIO

import pypdfium2

from refmine.errors import InputError, worded

# PDFium must not be called from two threads at once, even for different documents.
_PDFIUM = threading.Lock()
_LOCKED = (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)


@contextmanager
def opened(data: bytes | BinaryIO, source: str) -> Iterator[pypdfium2.PdfDocument]:
    """No other thread can use PDFium meanwhile, so keep it short."""
    with _PDFIUM:
        try:
            document = pypdfium2.PdfDocument(data)
        except pypdfium2.PdfiumError as error:
            cause = worded("the PDF is damaged or cut short")
            if error.err_code in _LOCKED:
                cause = worded("the PDF is encrypted; save a copy without the password")
            raise InputError(source, None, cause) from None
        with closing(document):
            yield document
