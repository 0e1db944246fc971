"""What a person may choose about how a file is read."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from enum import StrEnum
from typing import Any, Self


class Split(StrEnum):
    """How unlabelled text is cut into references."""

    AUTO = "auto"
    LINES = "lines"


class Notes(StrEnum):
    """When footnotes and endnotes are read. `auto` reads them where there is no list."""

    AUTO = "auto"
    ALWAYS = "always"
    NEVER = "never"


class Ocr(StrEnum):
    """Which scanned pages are read. `likely` starts with those where a list usually is."""

    LIKELY = "likely"
    ALL = "all"
    NEVER = "never"


@dataclass(frozen=True)
class Choices:
    """They are stored with jobs, so each is a JSON value with a default and a lasting name."""

    split: str = Split.AUTO
    #: The name or number of a table's column of references. Other kinds of file ignore it.
    column: str = ""
    notes: str = Notes.AUTO
    ocr: str = Ocr.LIKELY
    #: The languages of scanned pages, such as `spa,eng` or `es en`. They are detected if empty.
    ocr_languages: str = ""

    @property
    def language_codes(self) -> tuple[str, ...]:
        return tuple(re.findall(r"[^\s,;+]+", self.ocr_languages))

    @classmethod
    def among(cls, values: Mapping[str, Any]) -> Self:
        """Those that a form, a request or a job names. An empty value means the default."""
        return cls(**{each.name: value for each in fields(cls) if (value := values.get(each.name))})
