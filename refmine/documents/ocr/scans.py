"""The pages of a PDF or an image that only OCR can read, as pictures fit for it."""

import re
from collections import defaultdict
from contextlib import closing
from typing import NamedTuple, Protocol

import pypdfium2
from PIL import Image

from refmine.documents.ocr.pictures import Pictures, check_pixels
from refmine.documents.pdf import TextLayer
from refmine.documents.pdf.opening import opened
from refmine.errors import InputError, worded

# The pixels on a page's longer side: an A4 sheet at about 200 and 300 dpi.
_FEWEST_PIXELS, _MOST_PIXELS = 2200, 3600
_MOST_ENLARGEMENT = 4
# A scan may still carry a page number as text, or a library's stamp if the picture fills the page.
_FEWEST_CHARACTERS, _LONGEST_STAMP = 40, 300
_SOME_OF_THE_PAGE, _MOST_OF_THE_PAGE = 0.1, 0.7
# Text that was turned into outlines is this many shapes at least.
_FEWEST_SHAPES = 200
_LETTER_OR_FIGURE = re.compile(r"[^\W_]")
# Dots lead to the page numbers in a table of contents.
_FILLING = re.compile(r"[\s._…-]")


class Picture(NamedTuple):
    image: Image.Image
    #: The points that a pixel measures.
    scale: float


class Scan(Protocol):
    #: The pages that have no usable text, in order, from 1.
    numbers: list[int]

    def picture(self, number: int) -> Picture:
        """In grey. Raises InputError for a page that is damaged or too large."""


class ImageScan:
    def __init__(self, data: bytes, source: str) -> None:
        self._pictures = Pictures(data, source)
        self.numbers = list(range(1, len(self._pictures) + 1))

    def picture(self, number: int) -> Picture:
        image, points = self._pictures.image(number).convert("L"), self._pictures.size(number)
        scale = max(points) / _fitting(max(image.size))
        width, height = (max(round(side / scale), 1) for side in points)
        return Picture(image.resize((width, height), Image.Resampling.BICUBIC), scale)


class PdfScan:
    def __init__(self, data: bytes, source: str, layer: TextLayer) -> None:
        self._data, self._source = data, source
        texts = defaultdict(list)
        for line in layer.lines:
            texts[line.place].append(line.text)
        pages = {number: "".join(texts[number]) for number in range(1, len(layer.pages) + 1)}
        garbled = {number for number, text in pages.items() if is_garbled(text)}
        sparse = {number: len(text) for number, text in pages.items() if len(text) < _LONGEST_STAMP}
        self.numbers = sorted(garbled | self._with_pictures(sparse))

    def picture(self, number: int) -> Picture:
        try:
            with opened(self._data, self._source) as pdf, closing(pdf[number - 1]) as page:
                sizes = [image.get_px_size() for image in _images(page)]
                check_pixels(sum(width * height for width, height in sizes), self._source, number)
                # One picture is the page's own resolution; several are strips or layers of it.
                native = max(sizes[0]) if len(sizes) == 1 else _MOST_PIXELS
                scale = max(page.get_size()) / min(max(native, _FEWEST_PIXELS), _MOST_PIXELS)
                with closing(page.render(1 / scale, grayscale=True)) as bitmap:
                    return Picture(bitmap.to_pil().copy(), scale)
        except (pypdfium2.PdfiumError, ValueError):
            cause = worded("the page is damaged")
            raise InputError(self._source, f"page {number}", cause) from None

    def _with_pictures(self, lengths: dict[int, int]) -> set[int]:
        if not lengths:
            return set()
        with opened(self._data, self._source) as pdf:
            return {number for number, length in lengths.items() if _is_scan(pdf, number, length)}


def is_garbled(text: str) -> bool:
    """A font with no table of its characters gives signs in place of letters."""
    signs = _FILLING.sub("", text[:1000])
    return len(signs) > _LONGEST_STAMP and len(_LETTER_OR_FIGURE.findall(signs)) < len(signs) / 2


def _is_scan(pdf: pypdfium2.PdfDocument, number: int, characters: int) -> bool:
    try:
        with closing(pdf[number - 1]) as page:
            bounds = [image.get_bounds() for image in _images(page)]
            area = sum((right - left) * (top - bottom) for left, bottom, right, top in bounds)
            share = area / max(page.get_width() * page.get_height(), 1)
            if characters >= _FEWEST_CHARACTERS:
                return bool(share > _MOST_OF_THE_PAGE)
            with closing(page.get_textpage()) as text:
                has_lost_text = text.count_chars() > 3 * _LONGEST_STAMP
            shapes = sum(1 for _ in page.get_objects())
            # Inside a form, a picture's bounds are not those on the page.
            is_large = any(min(image.get_px_size()) > 1000 for image in _images(page))
            return share > _SOME_OF_THE_PAGE or is_large or has_lost_text or shapes > _FEWEST_SHAPES
    except pypdfium2.PdfiumError:
        return False


def _images(page: pypdfium2.PdfPage) -> list[pypdfium2.PdfImage]:
    return list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))


def _fitting(pixels: int) -> int:
    return min(max(pixels, _FEWEST_PIXELS), _MOST_PIXELS, _MOST_ENLARGEMENT * pixels)
