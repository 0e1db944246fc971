"""Reading chosen pages of a scan, several at once."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from refmine.documents.ocr import tesseract
from refmine.documents.ocr.hocr import Recognised, Tilt, read_hocr
from refmine.documents.ocr.languages import Languages
from refmine.documents.ocr.scans import Picture, Scan, is_garbled
from refmine.documents.pdf.pages import Page
from refmine.errors import InputError, Problem
from refmine.inputs import limits

#: Told how many pages have been read, and how many are planned so far.
Progress = Callable[[int, int], object]

# Each takes about 150 MB.
_MOST_AT_ONCE = 4
# A page keeps its own text unless OCR finds so many times as much.
_LEAST_GAIN = 1.5


class Reader:
    """Puts each page that it reads in its place among `pages`."""

    def __init__(
        self, scan: Scan, pages: list[Page], languages: Languages, source: str, progress: Progress
    ) -> None:
        self.pages = pages
        self.unread = set(scan.numbers)
        #: Pages in which Tesseract doubts most words.
        self.poor: set[int] = set()
        self.problems: list[Problem] = []
        self.at_once = min(_processors(), _MOST_AT_ONCE)
        self._scan, self._languages, self._source, self._progress = (
            scan,
            languages,
            source,
            progress,
        )
        self._done = 0

    @property
    def room(self) -> int:
        """How many more pages may be read."""
        return limits.MAX_SCANNED_PAGES - self._done

    def read(self, numbers: Iterable[int]) -> list[int]:
        """Reads those that are unread, as far as the limit allows, and returns them."""
        wanted = [number for number in dict.fromkeys(numbers) if number in self.unread][: self.room]
        if not wanted:
            return []
        planned = self._done + len(wanted)
        self._progress(self._done, planned)
        if not self._languages.are_known and not self._done:
            self._sample_language()
        for start in range(0, len(wanted), self.at_once):
            batch = wanted[start : start + self.at_once]
            self._read_together(batch)
            self.unread.difference_update(batch)
            self._done += len(batch)
            self._progress(self._done, planned)
        return wanted

    def _sample_language(self) -> None:
        """From a strip of the body, since the titles in a list are in many languages."""
        if len(numbers := self._scan.numbers) < 3:
            return
        try:
            image, scale = self._scan.picture(numbers[len(numbers) // 3])
            strip = image.crop((0, image.height * 0.3, image.width, image.height * 0.5))
            self._learn(_recognise(Picture(strip, scale), self._languages.codes))
        except (InputError, tesseract.PageFailure):
            return  # It is reported if that page is read.

    def _read_together(self, numbers: Sequence[int]) -> None:
        codes = self._languages.codes
        found = self._recognise_all(numbers)
        again = [number for number, each in found.items() if self._learn(each) - set(codes)]
        for number, recognised in (found | self._recognise_all(again)).items():
            own, read = (_text(page) for page in (self.pages[number - 1], recognised.page))
            if len(read) > _LEAST_GAIN * len(own) or is_garbled(own):
                self.pages[number - 1] = recognised.page
                self.poor |= {number} if recognised.is_poor else set()

    def _learn(self, recognised: Recognised) -> set[str]:
        fragments = () if recognised.is_poor else recognised.page.fragments
        return self._languages.learn(fragment.text for fragment in fragments)

    def _recognise_all(self, numbers: Sequence[int]) -> dict[int, Recognised]:
        with ThreadPoolExecutor(self.at_once) as pool:
            results = list(pool.map(partial(self._attempt, self._languages.codes), numbers))
        self.problems += [each for each in results if isinstance(each, Problem)]
        pairs = zip(numbers, results, strict=True)
        return {number: each for number, each in pairs if isinstance(each, Recognised)}

    def _attempt(self, codes: Sequence[str], number: int) -> Recognised | Problem:
        try:
            picture = self._scan.picture(number)
            found = _recognise(picture, codes)
            if found.is_poor and (turns := tesseract.turns_to_upright(picture.image)):
                return max(found, _recognise(picture, codes, turns), key=lambda each: each.sure)
            return found
        except InputError as error:
            return error.problem
        except tesseract.PageFailure as error:
            return Problem(self._source, f"page {number}", str(error))


def _recognise(picture: Picture, codes: Sequence[str], turns: int = 0) -> Recognised:
    image = picture.image.rotate(-90 * turns, expand=True)
    tilt = Tilt(image.width * picture.scale, image.height * picture.scale, turns)
    return read_hocr(tesseract.hocr_of(image, codes), tilt, picture.scale)


def _text(page: Page) -> str:
    return "".join(fragment.text for fragment in page.fragments)


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
