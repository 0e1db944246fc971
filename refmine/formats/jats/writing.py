"""A JATS `ref-list` as SciELO publishes it: each plain string, with its fields beside it."""

from collections.abc import Iterable, Iterator

from lxml import etree

from refmine.formats.elements import DECLARATION, Element, add, serialise
from refmine.formats.jats.labels import markup_of
from refmine.formats.record import COMMON, PERIODICALS, ROLES, Name, Record, one_line
from refmine.formats.stamps import stamp
from refmine.reference import Label, Reference

_XLINK = "http://www.w3.org/1999/xlink"
# The values that SciELO's publishing schema allows.
_TYPES = {
    **dict.fromkeys(PERIODICALS, "journal"),
    **dict.fromkeys(("book", "chapter", "entry-dictionary", "entry-encyclopedia"), "book"),
    **dict.fromkeys(("webpage", "post-weblog", "post"), "webpage"),
    **dict.fromkeys(("legislation", "regulation", "bill", "treaty", "legal_case"), "legal-doc"),
    **{name: name for name in ("thesis", "report", "patent", "software")},
    "article-newspaper": "newspaper",
    "paper-conference": "confproc",
    "dataset": "data",
    "article": "preprint",
    "personal_communication": "letter",
}
_ROLES = (*ROLES, "compiler", "curator", "director")
#: Variables with an element of the same meaning.
_ELEMENTS = {
    "edition": "edition",
    "version": "version",
    "event-title": "conf-name",
    "event-place": "conf-loc",
    "publisher-place": "publisher-loc",
    "publisher": "publisher-name",
    "volume": "volume",
}
_COMMENTS = ("genre", "status", "note")
_WRITTEN = {*COMMON, *_ROLES, *_ELEMENTS, "authority", "number-of-pages"}


def write(references: Iterable[Reference]) -> Iterator[bytes]:
    yield DECLARATION + b"<ref-list>\n"
    for number, reference in enumerate(references, 1):
        ref = etree.Element("ref", id=f"B{number}")
        add(ref, "label", one_line(reference.value(Label.NUMBER) or ""))
        mixed = etree.SubElement(ref, "mixed-citation")
        mixed.text = text = one_line(reference.text)
        ref.append(fields := _citation(Record(reference), text))
        mixed.set("specific-use", stamp(reference, text, markup_of(fields)))
        yield serialise(ref, 1)
    yield b"</ref-list>\n"


def _citation(record: Record, text: str) -> Element:
    kind = _TYPES.get(record.type, "other")
    citation = etree.Element("element-citation", {"publication-type": kind})
    for add_fields in (_people, _titles, _imprint, _pages, _identifiers):
        add_fields(citation, record)
    remarks = record.remarks(_WRITTEN)
    for comment in (*(record[variable] for variable in _COMMENTS), *remarks):
        add(citation, "comment", comment)
    if kind == "other" and record.type != "document":
        citation.set("specific-use", record.type or "document")
    if not len(citation):  # the DTD forbids an empty one
        etree.SubElement(citation, "comment").text = text
    return citation


def _people(citation: Element, record: Record) -> None:
    for role in _ROLES:
        names = record.names(role)
        if role == "author" and not names and record["authority"]:
            names = [Name(record["authority"], "", "", is_organisation=True)]
        if names:
            group = etree.SubElement(citation, "person-group", {"person-group-type": role})
            for name in names:
                _person(group, name)
            if role in record.shortened:
                etree.SubElement(group, "etal")
    if record.names("author"):
        add(citation, "institution", record["authority"])


def _person(group: Element, name: Name) -> None:
    if name.is_organisation:
        add(group, "collab", name.family)
    else:
        person = etree.SubElement(group, "name")
        add(person, "surname", name.family)
        add(person, "given-names", name.given)
        add(person, "suffix", name.suffix)


def _titles(citation: Element, record: Record) -> None:
    """SciELO wants a `source` of every reference, so a lone title stands as that."""
    container = record["container-title"]
    if container or record.type in PERIODICALS:
        tag = "chapter-title" if _TYPES.get(record.type) == "book" else "article-title"
        add(citation, tag, record["title"])
        add(citation, "source", container)
    else:
        add(citation, "source", record["title"])
    series = (record["collection-title"], record["collection-number"])
    add(citation, "series", ", ".join(filter(None, series)))


def _imprint(citation: Element, record: Record) -> None:
    """The year is a number to SciELO: the letter of `2019a` stays in the plain string."""
    for variable, tag in _ELEMENTS.items():
        add(citation, tag, record[variable])
    add(citation, "issue", record.bare_issue)
    add(citation, "supplement", record.supplement)
    for tag, part in zip(("year", "month", "day"), record.iso_date().split("-"), strict=False):
        add(citation, tag, part)


def _pages(citation: Element, record: Record) -> None:
    """SciELO wants an `lpage` with every `fpage`, so a single page is both."""
    first, last = record.page_limits
    if record.article_number:
        add(citation, "elocation-id", record.article_number)
    else:
        add(citation, "fpage", first)
        add(citation, "lpage", last)
        if record.pages not in ((first, last), (first, "")):
            add(citation, "page-range", record["page"])
    add(citation, "size", record["number-of-pages"], {"units": "pages"})


def _identifiers(citation: Element, record: Record) -> None:
    add(citation, "isbn", record["ISBN"])
    add(citation, "issn", record["ISSN"])
    numbers = {name.lower(): record[name] for name in ("DOI", "PMID", "PMCID")}
    own = "" if record["number"] == record.article_number else record["number"]
    if record.type == "patent":
        add(citation, "patent", own)
    else:
        numbers["std-designation" if record.type == "standard" else "other"] = own
    for kind, number in (numbers | {"arxiv": record.arxiv}).items():
        add(citation, "pub-id", number, {"pub-id-type": kind})
    if url := record["URL"]:
        attributes = {"ext-link-type": "uri", f"{{{_XLINK}}}href": url}
        etree.SubElement(citation, "ext-link", attributes, {"xlink": _XLINK}).text = url
    date = record.iso_date("accessed")
    add(citation, "date-in-citation", date, {"content-type": "access-date", "iso-8601-date": date})
