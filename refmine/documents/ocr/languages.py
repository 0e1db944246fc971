"""The languages in which Tesseract reads a document: those asked for, or those that it shows."""

from collections import Counter
from collections.abc import Iterable, Sequence

from refmine.errors import InputError, worded
from refmine.records.language import detect_language

_CODES = {
    **{"en": "eng", "es": "spa", "pt": "por", "fr": "fra", "de": "deu", "it": "ita", "nl": "nld"},
    **{"ca": "cat", "tr": "tur", "pl": "pol", "ru": "rus", "uk": "ukr", "el": "ell", "ar": "ara"},
    **{"he": "heb", "ja": "jpn", "ko": "kor", "zh": "chi_sim", "la": "lat"},
}
# Each one more slows every page by about a third.
_MOST_DETECTED = 3
_LEAST_SHARE = 0.15
_LINES_SAMPLED = 300


class Languages:
    def __init__(self, asked: Sequence[str], installed: Sequence[str], source: str) -> None:
        self._installed = installed
        self._chosen = [_CODES.get(code.lower(), code) for code in asked]
        self.are_asked_for = bool(asked)
        #: Detected in most of a page, but not installed.
        self.missing: set[str] = set()
        if unknown := [code for code in self._chosen if code not in installed]:
            cause = worded(
                "Tesseract has no data for the language %(language)s; it has %(installed)s",
                language=repr(unknown[0][:20]),
                installed=", ".join(installed),
            )
            raise InputError(source, None, cause)

    @property
    def are_known(self) -> bool:
        return bool(self._chosen)

    @property
    def codes(self) -> tuple[str, ...]:
        return tuple(self._chosen or ["eng" if "eng" in self._installed else self._installed[0]])

    def learn(self, lines: Iterable[str]) -> set[str]:
        """Takes up the languages that these lines are in, and returns them."""
        if self.are_asked_for:
            return set()
        texts = [text for text in lines if len(text) > 25]
        counts = Counter(map(detect_language, texts[:: len(texts) // _LINES_SAMPLED + 1]))
        del counts[None]
        found = set()
        for language, count in counts.most_common():
            code = _CODES.get(language or "", "")
            if not code or count < _LEAST_SHARE * counts.total():
                continue
            if code not in self._installed:
                self.missing |= {code} if count > max(counts.total() / 2, 5) else set()
            elif code in self._chosen or len(self._chosen) < _MOST_DETECTED:
                self._chosen += [code] * (code not in self._chosen)
                found.add(code)
        return found
