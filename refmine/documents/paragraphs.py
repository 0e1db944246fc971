"""Gathering the lines of formats that mark paragraphs and not where their text wraps."""

import re
import unicodedata

from refmine.documents.lines import Line, Markup, typed_line
from refmine.inputs import limits

_SPACES = re.compile(r"\s+")


class Paragraphs:
    def __init__(self, source: str) -> None:
        self.lines: list[Line] = []
        self._source = source
        self._count = self._characters = self._empty = 0

    def add(
        self,
        text: str,
        *,
        is_heading: bool = False,
        is_bold: bool = False,
        markup: Markup = Markup.NONE,
    ) -> None:
        """One paragraph, in which a new line is a soft break."""
        self._count += 1
        self._characters += len(text)
        limits.check_text_size(self._characters, len(self.lines) + text.count("\n"), self._source)
        drop = 1.0 + self._empty
        self._empty = 0 if text.strip() else 1
        for raw in unicodedata.normalize("NFC", text).split("\n"):
            if body := _SPACES.sub(" ", raw).strip():
                indent = raw[: len(raw) - len(raw.lstrip())]
                line = typed_line(indent + body, self._count, drop, is_heading=is_heading)
                line.is_bold, line.markup, drop = is_bold, markup, 0.0
                self.lines.append(line)
            else:
                drop = max(drop, 1.0)

    def add_note(self, label: str, text: str) -> None:
        """A footnote or endnote that the file keeps apart, whose mark is in the last paragraph."""
        self._characters += len(text)
        limits.check_text_size(self._characters, len(self.lines), self._source)
        if body := _SPACES.sub(" ", unicodedata.normalize("NFC", text)).strip():
            self.lines.append(typed_line(body, max(self._count, 1), 1.0))
            self.lines[-1].note = label
