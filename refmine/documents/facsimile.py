"""A PDF's or a scan's pages as pictures, for people to look at."""

import io
from contextlib import closing
from typing import BinaryIO

import pypdfium2
from PIL import Image

from refmine.documents.ocr.pictures import Pictures
from refmine.documents.pdf.opening import opened
from refmine.errors import InputError, worded
from refmine.inputs.kinds import Kind, detect_kind

MEDIA_TYPE = "image/jpeg"
#: In pixels. Small print is sharp on half of a dense screen.
_LARGEST = (1500, 3000)


def page_sizes(stream: BinaryIO, source: str) -> list[tuple[float, float]]:
    """Each page's width and height as it is shown, in the points that boxes are given in."""
    if _is_pdf(stream, source):
        with opened(stream, source) as document:
            return [_size(document, index) for index in range(len(document))]
    pictures = Pictures(stream.read(), source)
    return [pictures.size(page) for page in range(1, len(pictures) + 1)]


def page_picture(stream: BinaryIO, source: str, page: int) -> bytes:
    """Of a PDF, only what this page needs is read."""
    if _is_pdf(stream, source):
        image = _drawn(stream, source, page)
    else:
        image = Pictures(stream.read(), source).image(page)
        image.thumbnail(_LARGEST)
    image.save(output := io.BytesIO(), "JPEG", quality=80)
    return output.getvalue()


def _is_pdf(stream: BinaryIO, source: str) -> bool:
    head = stream.read(2048)
    stream.seek(0)
    return detect_kind(head, source) is Kind.PDF


def _size(document: pypdfium2.PdfDocument, index: int) -> tuple[float, float]:
    try:
        width, height = document.get_page_size(index)
    except pypdfium2.PdfiumError:
        width, height = 595, 842  # a damaged page still has its place
    return max(width, 1), max(height, 1)


def _drawn(stream: BinaryIO, source: str, number: int) -> Image.Image:
    with opened(stream, source) as document:
        try:
            with closing(document[number - 1]) as page:
                sides = zip(_LARGEST, page.get_size(), strict=True)
                scale = min(pixels / max(points, 1) for pixels, points in sides)
                with closing(page.render(scale=scale)) as bitmap:
                    image: Image.Image = bitmap.to_pil().convert("RGB")
                    return image
        except pypdfium2.PdfiumError:
            raise InputError(source, f"page {number}", worded("the page is damaged")) from None
