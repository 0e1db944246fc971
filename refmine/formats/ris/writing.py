"""References as RIS entries, in UTF-8 with CRLF line ends."""

from collections.abc import Iterable, Iterator

from refmine.formats.record import Name, Record, one_line
from refmine.formats.ris.tags import MAKERS, NEAREST, TYPES, WHOLE_WORKS, Tags, name_tags, text_tags
from refmine.reference import Reference

Field = tuple[str, str]


def write(references: Iterable[Reference]) -> Iterator[bytes]:
    for reference in references:
        lines = (f"{tag}  - {value}\r\n" for tag, value in _fields(reference) if value)
        yield f"{''.join(lines)}ER  - \r\n\r\n".encode()


def _fields(reference: Reference) -> Iterator[Field]:
    record = Record(reference)
    kind = record.type if record.type in TYPES else NEAREST.get(record.type, "document")
    yield "TY", TYPES[kind][0]
    roles, variables = _written(name_tags(kind)), _written(text_tags(kind))
    if kind in MAKERS and not record.names("author"):
        roles[MAKERS[kind]] = "AU"
    for role, tag in roles.items():
        yield from ((tag, _name(name)) for name in record.names(role))
    texts = _texts(record, variables)
    yield from ((variables[name], text) for name, text in texts.items() if name in variables)
    yield "PY", record.year
    yield "DA", _date(record, "issued") if len(record.date()) > 1 else ""
    yield "Y2", _date(record, "accessed")
    is_counted = kind in WHOLE_WORKS
    first, last = (record["number-of-pages"], "") if is_counted else record.pages
    yield from (("SP", first), ("EP", last))
    standard_numbers = [name for name in ("ISBN", "ISSN") if record[name]]
    if standard_numbers and "SN" not in variables.values():
        yield "SN", record[standard_numbers.pop(0)]
    yield "N1", _note(record, reference.text, standard_numbers)
    yield "N1", f"type: {record.type}" if record.type not in ("", kind) else ""
    yield "N1", f"page: {record['page']}" if is_counted and record["page"] else ""
    written = {*roles, *texts, *["number-of-pages"] * is_counted}
    yield from (("N1", remark) for remark in record.remarks(written))
    yield from (("N1", f"et al.: {role}") for role in record.shortened)


def _written(tags: Tags) -> dict[str, str]:
    return {variable: names[0] for variable, names in tags.items() if names and names[0]}


def _name(name: Name) -> str:
    """A closing comma keeps EndNote from taking an organisation's last word for a surname.

    Zotero and pandoc would make a person of one with a comma inside it, so that is a semicolon.
    Readers disagree on where a suffix goes, but all of them print `Prado Neto, Ana` rightly.
    """
    family = _joined(" ", name.family.replace(",", ";"), name.suffix)
    return f"{family}, {name.given}".rstrip()


def _texts(record: Record, variables: dict[str, str]) -> dict[str, str]:
    """The text of each variable that has a tag, and nothing for those joined to another."""
    texts = {variable: record[variable] for variable in variables}
    if "issue" in texts:
        texts |= {"issue": record.issue, "supplement": "", "supplement-number": ""}
    if record.arxiv:
        texts |= {"archive": "", "archive_location": ""}
    if texts.get("collection-title") and "collection-number" not in texts:
        series = _joined(", ", record["collection-title"], record["collection-number"])
        texts |= {"collection-title": series, "collection-number": ""}
    return texts


def _note(record: Record, text: str, standard_numbers: list[str]) -> str:
    """With the identifiers that have no tag; the whole reference, if no title says what it is."""
    numbers = {name: record[name] for name in ("PMID", "PMCID")} | {"arXiv": record.arxiv}
    numbers |= {name: record[name] for name in standard_numbers}
    named = [f"{scheme}: {number}" for scheme, number in numbers.items() if number]
    whole = "" if record["title"] else one_line(text)
    parts = (part for part in (record["note"], record["status"], *named) if part not in whole)
    return _joined(". ", whole, *parts)


def _date(record: Record, variable: str) -> str:
    date = record.iso_date(variable)
    return date and "/".join([*date.split("-"), "", "", ""][:4])


def _joined(separator: str, *parts: str) -> str:
    return separator.join(filter(None, parts))
