"""Running Tesseract, which is a separate program and may be missing."""

import io
import os
import re
import shutil
import subprocess
from collections.abc import Sequence

from PIL.Image import Image

from refmine.errors import RefmineError, worded
from refmine.inputs import limits

_ROTATION = re.compile(rb"Rotate: (\d+)")


class PageFailure(RefmineError):
    """One page could not be read."""


def installed_languages() -> list[str]:
    """Empty without Tesseract."""
    if not shutil.which("tesseract"):
        return []
    try:
        _, *names = _run(["--list-langs"]).decode(errors="replace").splitlines() or [""]
    except PageFailure:
        return []
    return [name for name in names if name not in ("osd", "equ", "snum")]


def hocr_of(image: Image, languages: Sequence[str]) -> bytes:
    return _run(
        ["stdin", "stdout", "-l", "+".join(languages), "-c", "tessedit_create_hocr=1"], image
    )


def turns_to_upright(image: Image) -> int:
    """Clockwise quarter turns; 0 where Tesseract cannot tell."""
    try:
        found = _ROTATION.search(_run(["stdin", "stdout", "--psm", "0", "--dpi", "300"], image))
    except PageFailure:
        return 0
    return int(found[1]) // 90 if found else 0


def _run(arguments: list[str], image: Image | None = None) -> bytes:
    # Only bare pixels are sent, so that Tesseract never opens a user's file.
    pixels = io.BytesIO()
    if image:
        image.save(pixels, "PPM")
    try:
        return subprocess.run(
            ["tesseract", *arguments],
            input=pixels.getvalue(),
            capture_output=True,
            check=True,
            timeout=limits.MAX_SECONDS_A_PAGE,
            # Its own threads gain little, and several pages are read at once.
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        ).stdout
    except subprocess.TimeoutExpired:
        cause = worded("OCR gave up after %(seconds)s seconds", seconds=limits.MAX_SECONDS_A_PAGE)
        raise PageFailure(cause) from None
    except (subprocess.CalledProcessError, OSError) as error:
        said = (getattr(error, "stderr", None) or b"").decode(errors="replace").strip()
        detail = said.rpartition("\n")[2][:200] or str(error)
        raise PageFailure(worded("Tesseract failed: %(detail)s", detail=detail)) from None
