"""The pages of a PNG, JPEG or TIFF file."""

import io
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from PIL import ExifTags, Image, ImageOps

from refmine.errors import InputError, worded
from refmine.inputs import limits

_FORMATS = ("PNG", "JPEG", "TIFF")
# A file that states no believable resolution is taken to be as tall as an A4 sheet, in points.
_USUAL_HEIGHT = 842
_BELIEVABLE_DPI = (97, 2400)
_SIDEWAYS = (5, 6, 7, 8)
_DAMAGE = (
    OSError,
    ValueError,
    SyntaxError,
    EOFError,
    TypeError,
    KeyError,
    IndexError,
    struct.error,
)


class Pictures:
    """Pages are numbered from 1. Only a TIFF has more than one."""

    def __init__(self, data: bytes, source: str) -> None:
        self._data, self._source = data, source
        with self._opened(1) as image:
            self._count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
        if self._count > limits.MAX_PAGES:
            cause = worded("the image has over %(limit)s pages", limit=limits.MAX_PAGES)
            raise InputError(source, None, cause)

    def __len__(self) -> int:
        return self._count

    def size(self, page: int) -> tuple[float, float]:
        """The width and height as shown, in the points that boxes are given in."""
        with self._opened(page) as image:
            width, height = image.size
            across, down = map(float, image.info.get("dpi", (0, 0)))
            # Pillow turns a TIFF itself.
            is_sideways = image.format != "TIFF" and _orientation(image) in _SIDEWAYS
        if not all(_BELIEVABLE_DPI[0] <= dpi <= _BELIEVABLE_DPI[1] for dpi in (across, down)):
            across = down = 72 * max(width, height) / _USUAL_HEIGHT
        size = (72 * width / across, 72 * height / down)
        return (size[1], size[0]) if is_sideways else size

    def image(self, page: int) -> Image.Image:
        """Upright as its camera or scanner says, on white, in grey or RGB."""
        with self._opened(page) as image:
            check_pixels(image.width * image.height, self._source, page)
            shown = ImageOps.exif_transpose(image)
            if shown.mode.startswith("I"):
                shown = shown.convert("I").point(lambda value: value / 256)
            if shown.has_transparency_data:
                white = Image.new("RGBA", shown.size, "white")
                shown = Image.alpha_composite(white, shown.convert("RGBA"))
            return shown.convert("L" if shown.mode in ("1", "L", "I", "F") else "RGB")

    @contextmanager
    def _opened(self, page: int) -> Iterator[Image.Image]:
        try:
            with warnings.catch_warnings(action="ignore"):
                image = Image.open(io.BytesIO(self._data), formats=_FORMATS)
                image.seek(page - 1)
                yield image
        except Image.DecompressionBombError:
            raise _too_large(self._source, page) from None
        except _DAMAGE:
            cause = worded("the image is damaged or cut short")
            raise InputError(self._source, f"page {page}" if page > 1 else None, cause) from None


def check_pixels(pixels: int, source: str, page: int) -> None:
    if pixels > limits.MAX_PIXELS:
        raise _too_large(source, page)


def _too_large(source: str, page: int) -> InputError:
    cause = worded(
        "the page has over %(limit)s million pixels; scan it at 300 dpi",
        limit=limits.MAX_PIXELS // 10**6,
    )
    return InputError(source, f"page {page}", cause)


def _orientation(image: Image.Image) -> int | None:
    # A PNG would be decoded whole to look for more, whatever its size.
    return image.getexif().get(ExifTags.Base.Orientation) if "exif" in image.info else None
