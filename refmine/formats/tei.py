"""TEI as GROBID's services give it: a `biblStruct` for each reference."""

import re
from collections.abc import Iterable, Iterator

from lxml import etree

from refmine.errors import Report
from refmine.formats.elements import DECLARATION, Element, add, serialise
from refmine.formats.markup import TaggedText, UnusableEntry, read_entries
from refmine.formats.record import COMMON, PERIODICALS, Name, Record, one_line
from refmine.reference import Reference

_OPENING = b"""<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader/>
  <text>
    <front/>
    <body/>
    <back>
      <div type="references">
        <listBibl>
"""
_CLOSING = b"""        </listBibl>
      </div>
    </back>
  </text>
</TEI>
"""
_EVIDENT_TYPES = ("article-journal", "book", "chapter", "document")
_DEPTH = 5
_BOX = "{page:d},{x:.2f},{y:.2f},{width:.2f},{height:.2f}"
_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_FORENAME = re.compile(r"[^\s.]+(?:\.?-[^\s.]+)*")


def write(references: Iterable[Reference]) -> Iterator[bytes]:
    yield DECLARATION
    yield from document(enumerate(references), raw=True)


def document(
    numbered: Iterable[tuple[int, Reference]], *, raw: bool, coordinates: bool = False
) -> Iterator[bytes]:
    """Reference 0 has the id `b0`. `raw` adds each one's text, and `coordinates` its boxes."""
    yield _OPENING
    for number, reference in numbered:
        structure = _structure(reference, raw)
        if coordinates and (boxes := _coordinates(reference)):
            structure.set("coords", boxes)
        structure.set(_XML_ID, f"b{number}")
        yield serialise(structure, _DEPTH)
    yield _CLOSING


def _coordinates(reference: Reference) -> str:
    """GROBID's `page,x,y,width,height` for each printed line. A file may give any `source`."""
    try:
        boxes = (reference.source or {}).get("boxes", ())
        return ";".join(_BOX.format_map(box) for box in boxes)
    except (KeyError, TypeError, ValueError):
        return ""


def fragment(reference: Reference, *, raw: bool) -> bytes:
    """A lone `biblStruct`. As in GROBID's, there is no id and no namespace."""
    return serialise(_structure(reference, raw), 0)


def read_tree(root: Element, source: str, report: Report) -> Iterator[Reference]:
    """The strings of such a file, without spans."""
    return read_entries(root.iterfind(".//{*}listBibl/{*}biblStruct"), _raw, source, report)


def _raw(structure: Element) -> Reference:
    note = structure.find("{*}note[@type='raw_reference']")
    if note is None:
        raise UnusableEntry("it has no raw_reference note; ask GROBID for includeRawCitations")
    tagged = TaggedText()
    tagged.add_content(note)
    return tagged.reference()


def _structure(reference: Reference, raw: bool) -> Element:
    record = Record(reference)
    structure = etree.Element("biblStruct")
    is_part = bool(record["container-title"])
    work = etree.SubElement(structure, "analytic" if is_part else "monogr")
    add(work, "title", record["title"], {"level": "a" if is_part else "m", "type": "main"})
    if not record["title"]:
        etree.SubElement(work, "title")
    _people(work, "author", record.names("author"))
    _identifiers(work, record)
    whole = etree.SubElement(structure, "monogr") if is_part else work
    level = "j" if record.type in PERIODICALS else "m"
    add(whole, "title", record["container-title"], {"level": level})
    add(whole, "title", record["collection-title"], {"level": "s"})
    for name in ("ISSN", "ISBN"):
        add(whole, "idno", record[name], {"type": name})
    _people(whole, "editor", record.names("editor"))
    _people(whole, "editor", record.names("translator"), {"role": "translator"})
    add(whole, "edition", record["edition"])
    _imprint(etree.SubElement(whole, "imprint"), record)
    add(structure, "note", record["genre"], {"type": "report_type"})
    add(structure, "note", record["note"] or record["status"])
    for role in record.shortened:
        add(structure, "note", role, {"type": "et-al"})
    add(
        structure,
        "note",
        "" if record.type in _EVIDENT_TYPES else record.type,
        {"type": "csl-type"},
    )
    for remark in record.remarks(COMMON):
        add(structure, "note", remark, {"type": "csl"})
    add(structure, "note", one_line(reference.text) if raw else "", {"type": "raw_reference"})
    return structure


def _people(
    parent: Element, tag: str, names: list[Name], attributes: dict[str, str] | None = None
) -> None:
    for name in names:
        holder = etree.SubElement(parent, tag, attributes)
        if name.is_organisation:
            add(holder, "orgName", name.family, {"type": "collaboration"})
            continue
        person = etree.SubElement(holder, "persName")
        for index, forename in enumerate(_forenames(name)):
            add(person, "forename", forename, {"type": "middle" if index else "first"})
        add(person, "surname", name.family)
        add(person, "genName", name.suffix)


def _forenames(name: Name) -> list[str]:
    """The first and the rest, without full stops; `RT` is two initials."""
    given = name.given
    is_initials = given.isalpha() and given.isupper() and len(given) <= 3
    words = list(given) if is_initials and not name.family.isupper() else _FORENAME.findall(given)
    return [" ".join(part).replace(".", "") for part in (words[:1], words[1:])]


def _identifiers(work: Element, record: Record) -> None:
    for name in ("DOI", "PMID", "PMCID"):
        add(work, "idno", record[name], {"type": name})
    add(work, "idno", record.arxiv and f"arXiv:{record.arxiv}", {"type": "arXiv"})
    add(work, "idno", record["number"])
    if record["URL"]:
        etree.SubElement(work, "ptr", target=record["URL"])


def _imprint(imprint: Element, record: Record) -> None:
    add(imprint, "publisher", record["publisher"])
    add(imprint, "pubPlace", record["publisher-place"])
    add(imprint, "biblScope", record["volume"] or record["collection-number"], {"unit": "volume"})
    add(imprint, "biblScope", record.issue, {"unit": "issue"})
    first, last = record.pages
    if last:
        etree.SubElement(imprint, "biblScope", {"unit": "page", "from": first, "to": last})
    else:
        add(imprint, "biblScope", first, {"unit": "page"})
    date = record.iso_date()
    add(imprint, "date", date, {"type": "published", "when": date})
