"""The formats that references can be written in."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib import import_module

from refmine.formats.options import Options
from refmine.formats.origins import works
from refmine.reference import Reference


@dataclass(frozen=True, slots=True)
class Writer:
    """A format whose module, `refmine.formats.<module>`, is imported on first use."""

    module: str
    title: str
    extension: str
    media_type: str
    #: True where the outputs of several calls, joined, equal the output of one.
    joinable: bool = False
    #: True where a header names the columns that the references came with.
    has_header: bool = False
    is_binary: bool = False
    #: True for a bibliography, which lists a work once however often notes point back to it.
    lists_works: bool = False
    takes_options: bool = False
    function: str = "write"

    @property
    def is_styled(self) -> bool:
        return self.module.startswith("styled.")

    def write(
        self, references: Iterable[Reference], options: Options | None = None
    ) -> Iterator[bytes]:
        write = getattr(import_module(f"refmine.formats.{self.module}"), self.function)
        references = works(references) if self.lists_works else references
        options = options or Options()
        if self.has_header:
            write = partial(write, columns=options.columns)
        chunks: Iterator[bytes] = (
            write(references, options) if self.takes_options else write(references)
        )
        return chunks


_TEXT = "text/plain; charset=utf-8"
_XML = "application/xml"
_OFFICE = "application/vnd.openxmlformats-officedocument"
_XLSX = f"{_OFFICE}.spreadsheetml.sheet"
_DOCX = f"{_OFFICE}.wordprocessingml.document"
_RIS = "application/x-research-info-systems; charset=utf-8"
_BIBTEX = "application/x-bibtex; charset=utf-8"
_HTML = "text/html; charset=utf-8"

_of_works = partial(Writer, lists_works=True)
_with_options = partial(_of_works, takes_options=True)

WRITERS = {
    "table": Writer("table", "Table", ".txt", _TEXT, joinable=True),
    "csl": _of_works("csl", "CSL-JSON", ".json", "application/vnd.citationstyles.csl+json"),
    "bibtex": _of_works("bibtex.writing", "BibTeX", ".bib", _BIBTEX),
    "ris": _of_works("ris.writing", "RIS", ".ris", _RIS, joinable=True),
    "csv": Writer("sheets.delimited", "CSV", ".csv", "text/csv; charset=utf-8", has_header=True),
    "xlsx": Writer("sheets.workbook", "Excel", ".xlsx", _XLSX, has_header=True, is_binary=True),
    "jats": _of_works("jats.writing", "JATS", ".jats.xml", _XML),
    "crossref": _with_options("crossref", "Crossref", ".crossref.xml", _XML),
    "tei": _of_works("tei", "TEI (GROBID)", ".tei.xml", "application/tei+xml"),
    "jsonl": Writer("jsonl", "JSON Lines", ".jsonl", "application/x-ndjson", joinable=True),
    "conll": Writer("conll", "CoNLL-BIO", ".conll", _TEXT, joinable=True, function="write_exactly"),
    "anystyle": Writer("anystyle_writing", "AnyStyle XML", ".anystyle.xml", _XML),
    "docx": _with_options("styled.word", "Word", ".list.docx", _DOCX, is_binary=True),
    "html": _with_options("styled.html", "HTML", ".list.html", _HTML),
    "text": _with_options("styled.text", "TXT", ".list.txt", _TEXT),
}
