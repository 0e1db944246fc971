"""Crossref's `citation_list`, and the deposit that adds one to a registered DOI."""

import re
import uuid
from collections.abc import Iterable, Iterator
from itertools import count
from tempfile import SpooledTemporaryFile

from lxml import etree

from refmine.doubts import Doubt
from refmine.errors import RefmineError, worded
from refmine.formats.elements import DECLARATION, Element, add, serialise
from refmine.formats.options import Options
from refmine.formats.origins import by_document, citing_of, origin_of
from refmine.formats.record import PERIODICALS, Record, one_line, unnumbered
from refmine.inputs.streams import CHUNK_SIZE
from refmine.reference import Reference

_VERSION = "5.4.0"
_NAMESPACE = f"http://www.crossref.org/doi_resources_schema/{_VERSION}"
_OPENING = f"""<doi_batch xmlns="{_NAMESPACE}" version="{_VERSION}"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="{_NAMESPACE} https://www.crossref.org/schemas/doi_resources{_VERSION}.xsd">
""".encode()
_NO_DEPOSITOR = ("Name of the depositor", "depositor@example.invalid")
_SPOOL_BYTES = 4 * 2**20
_TYPES = {
    **{name: name for name in ("book", "dataset", "patent", "report", "software", "standard")},
    "article-journal": "journal_article",
    "article": "preprint",
    "chapter": "book_chapter",
    "paper-conference": "conference_paper",
    "thesis": "dissertation",
    "post-weblog": "blog_post",
    **dict.fromkeys(("webpage", "post"), "web_resource"),
}
_DOI = re.compile(r"10\.[0-9]{4,9}/\S{1,200}")
_RESOLVER = re.compile(r"^(?:https?://(?:dx\.)?doi\.org/|doi: ?)", re.IGNORECASE)
#: What the schema takes. A value that fails is still in the unstructured citation.
_ALLOWED = {
    "issn": re.compile(r"[0-9]{4}-?[0-9]{3}[0-9X]"),
    "isbn": re.compile(r"[0-9][0-9 -]{8,15}[0-9X]"),
    "doi": _DOI,
    "edition_number": re.compile(".{1,15}"),
    "std_designator": re.compile(".{2,150}"),
    **dict.fromkeys(("volume", "issue", "first_page"), re.compile(".{1,32}")),
}


def bare_doi(text: str) -> str:
    """Without `https://doi.org/`. Raises RefmineError if it is no DOI."""
    if not (doi := _doi(text)):
        raise RefmineError(worded("“%(text)s” is not a DOI", text=text[:100]))
    return doi


def write(references: Iterable[Reference], options: Options) -> Iterator[bytes]:
    """A deposit if the DOI of any citing document is known, and otherwise one list of all."""
    given = options.citing_doi and bare_doi(options.citing_doi)
    unplaced: list[str] = []
    dois: set[str] = set()
    with SpooledTemporaryFile(_SPOOL_BYTES) as listed, SpooledTemporaryFile(_SPOOL_BYTES) as body:
        keys = count(1)
        for first, group in by_document(references):
            doi = given or _doi(str(citing_of(first).get("doi", "")))
            if given and dois:
                raise RefmineError(worded("one citing DOI was given for several documents"))
            # A second list would replace the first one at Crossref.
            if doi and doi.lower() not in dois:
                dois.add(doi.lower())
                body.writelines(_citations_of(doi, group))
                continue
            unplaced.append(_name(first))
            listed.writelines(serialise(_citation(each, next(keys)), 1) for each in group)
        yield DECLARATION
        if dois:
            yield from _warnings(unplaced, options)
        yield _OPENING + _head(options) + b"  <body>\n" if dois else b"<citation_list>\n"
        (chosen := body if dois else listed).seek(0)
        yield from iter(lambda: chosen.read(CHUNK_SIZE), b"")
        yield b"  </body>\n</doi_batch>\n" if dois else b"</citation_list>\n"


def _doi(text: str) -> str:
    doi = _RESOLVER.sub("", one_line(text))
    return doi if _DOI.fullmatch(doi) else ""


def _name(reference: Reference) -> str:
    origin = origin_of(reference)
    name, title = (origin.get(key) for key in ("document", "citing-title"))
    return one_line(f"{name} ({title})" if title and title != name else str(name))


def _warnings(unplaced: list[str], options: Options) -> Iterator[bytes]:
    """Also as comments at the top, since a download has no other place for them."""
    left_out = worded("it is left out of the deposit, since it has no DOI of its own")
    doubts = [Doubt(name, "no-citing-doi", left_out) for name in unplaced]
    if not (options.depositor and options.depositor_email):
        advice = worded("put the depositor's name and email address in it before you send it")
        doubts.append(Doubt("Crossref", "no-depositor", advice))
    for doubt in doubts:
        options.warn(doubt)
        yield f"<!-- {re.sub('-(?=-)', '- ', str(doubt))} -->\n".encode()


def _head(options: Options) -> bytes:
    head = etree.Element("head")
    add(head, "doi_batch_id", f"refmine-{uuid.uuid4()}")
    depositor = etree.SubElement(head, "depositor")
    add(depositor, "depositor_name", one_line(options.depositor)[:130] or _NO_DEPOSITOR[0])
    add(depositor, "email_address", one_line(options.depositor_email) or _NO_DEPOSITOR[1])
    return serialise(head, 1)


def _citations_of(doi: str, references: Iterable[Reference]) -> Iterator[bytes]:
    element = etree.Element("doi")
    element.text = doi
    yield b"    <doi_citations>\n" + serialise(element, 3) + b"      <citation_list>\n"
    for number, reference in enumerate(references, 1):
        yield serialise(_citation(reference, number), 4)
    yield b"      </citation_list>\n    </doi_citations>\n"


def _citation(reference: Reference, number: int) -> Element:
    record = Record(reference)
    citation = etree.Element("citation", key=f"ref{number}", type=_TYPES.get(record.type, "other"))
    for tag, text in _fields(record).items():
        if tag not in _ALLOWED or _ALLOWED[tag].fullmatch(text):
            add(citation, tag, text)
    add(citation, "unstructured_citation", unnumbered(reference))
    return citation


def _fields(record: Record) -> dict[str, str]:
    people = record.names("author") or record.names("editor")
    container = record["container-title"]
    is_periodical = record.type in PERIODICALS
    is_part = is_periodical or bool(container)
    return {
        "issn": record["ISSN"].upper(),
        "journal_title": container if is_periodical else "",
        "author": people[0].family if people else "",
        "volume": record["volume"],
        "issue": record.issue,
        "first_page": "" if record.article_number == record["page"] else record.page_limits[0],
        "elocation_id": record.article_number,
        "cYear": record.year,
        "doi": record["DOI"],
        "isbn": record["ISBN"].upper().replace("-", ""),
        "series_title": record["collection-title"],
        "volume_title": "" if is_periodical else container or record["title"],
        "edition_number": record["edition"],
        "article_title": record["title"] if is_part else "",
        "std_designator": record["number"] if record.type == "standard" else "",
    }
