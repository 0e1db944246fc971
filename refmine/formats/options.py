"""What some formats are told beside the references."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from refmine.doubts import Warn, ignore


@dataclass(frozen=True, slots=True)
class Options:
    #: All the columns that the references came with. Knowing them spares a table a pass.
    columns: Sequence[str] | None = None
    #: For a styled list: a CSL style's name, or its file.
    style: str | Path = "apa"
    #: The language of its wording. Without one, the style's own, or else `language`.
    locale: str = ""
    language: str = "en"
    #: For Crossref: the citing document's DOI, where the references do not bring it.
    citing_doi: str = ""
    depositor: str = ""
    depositor_email: str = ""
    #: Asks whoever sends the output for a ZIP, with one file for each document.
    each_document: bool = False
    warn: Warn = ignore
