"""References as BibTeX entries, in UTF-8."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from urllib.parse import quote

from refmine.formats.record import COMMON, PERIODICALS, ROLES, Name, Record, one_line
from refmine.reference import Reference

_KINDS = {
    **dict.fromkeys(PERIODICALS, "article"),
    "book": "book",
    "chapter": "incollection",
    "paper-conference": "inproceedings",
    "thesis": "phdthesis",
    "report": "techreport",
    "manuscript": "unpublished",
    "patent": "patent",
}
# Zotero drops entries of BibLaTeX's further types, so those are `@misc` with an `entrysubtype`.
_SUBTYPES = {"article-newspaper": "newspaper", "article-magazine": "magazine", "document": ""}
#: Variables that have a field of the same meaning in BibLaTeX.
_FURTHER = {
    "event-title": "eventtitle",
    "event-place": "venue",
    "version": "version",
    "number-of-volumes": "volumes",
    "original-title": "origtitle",
    "original-publisher": "origpublisher",
    "original-publisher-place": "origlocation",
    "title-short": "shorttitle",
    "container-title-short": "shortjournal",
    "abstract": "abstract",
}
_WRITTEN = {*COMMON, *_FURTHER, "number-of-pages", "original-date"}
_CONTAINERS = {"article": "journal", "misc": "howpublished"}
_PUBLISHERS = {"phdthesis": "school", "mastersthesis": "school", "techreport": "institution"}
_MASTERS = re.compile(r"master|maestr|mestrado|mag[ií]ster|\bM\.? ?(?:Sc|A)\b", re.IGNORECASE)
_LANGUAGES = {
    "es": "spanish",
    "pt": "portuguese",
    "en": "english",
    "fr": "french",
    "de": "german",
    "it": "italian",
    "ca": "catalan",
    "nl": "dutch",
    "ru": "russian",
}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ESCAPES = {sign: f"\\{sign}" for sign in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
}
_PAIRED = str.maketrans(_ESCAPES)
# BibTeX counts braces even after a backslash, so a lone one needs an unseen partner.
_UNPAIRED = str.maketrans(_ESCAPES | {"{": r"\{\vphantom{\}}", "}": r"\vphantom{\{}\}"})
_LIGATURE = re.compile(r"(?<=-)(?=-)|(?<=[`!?])(?=`)|(?<=')(?=')")
_NOT_IN_ADDRESS = re.compile(r"[{}\\ ]")
_SPLITS_A_NAME = re.compile(r",|\band\b|^others$", re.IGNORECASE)
# BibTeX takes a word for a particle unless it starts with an ASCII capital.
_MAY_HAVE_PARTICLE = re.compile(r" |-[^A-Z]|^[^A-Z].*-")
_KEY_WORD = re.compile(r"[a-z]{4,20}")


def write(references: Iterable[Reference]) -> Iterator[bytes]:
    """Keys read `mora2001rios`; one that would be repeated gains `-2`, `-3` and so on."""
    seen: Counter[str] = Counter()
    for reference in references:
        record = Record(reference)
        key = _key(record)
        seen[key] += 1
        # An entry with no title would otherwise not say what it was.
        raw = "" if record["title"] else reference.text
        yield entry(record, key if seen[key] == 1 else f"{key}-{seen[key]}", raw)


def entry(record: Record, key: str, raw: str = "") -> bytes:
    kind = _KINDS.get(record.type, "misc")
    if kind == "phdthesis" and _MASTERS.search(record["genre"]):
        kind = "mastersthesis"
    fields = {role: _names(record, role) for role in ROLES}
    fields["title"] = _title(record["title"])
    fields |= {name: _escape(text) for name, text in _texts(record, kind).items() if text}
    fields["pages"] = "--".join(_escape(page) for page in record.pages if page)
    fields |= {name.lower(): _address(record[name]) for name in ("DOI", "URL")}
    fields["raw"] = _escape(one_line(raw))
    lines = [f"  {name} = {{{value}}}" for name, value in fields.items() if value]
    lines += [f"  month = {_MONTHS[month - 1]}" for month in record.date()[1:2] if 0 < month < 13]
    body = ",\n".join(lines)
    return f"@{kind}{{{key},\n{body}\n}}\n\n".encode()


def _texts(record: Record, kind: str) -> dict[str, str]:
    # In an article, `number` is the issue.
    eid = record["number"] if kind == "article" else ""
    numbers = [record.issue, "" if eid else record["number"], record["collection-number"]]
    number, *other_numbers = list(filter(None, numbers)) or [""]
    remarks = record.remarks(_WRITTEN)
    return {
        "entrysubtype": _SUBTYPES.get(record.type, record.type if kind == "misc" else ""),
        _CONTAINERS.get(kind, "booktitle"): record["container-title"],
        "year": record.year,
        "date": record.iso_date() if len(record.date()) == 3 else "",
        "origdate": record.iso_date("original-date"),
        "pubstate": record["status"],
        "volume": record["volume"],
        "number": number,
        "eid": eid,
        "pagetotal": record["number-of-pages"],
        "edition": record["edition"],
        "series": record["collection-title"],
        _PUBLISHERS.get(kind, "publisher"): record["publisher"],
        "address": record["publisher-place"],
        "type": record["genre"],
        **{name.lower(): record[name] for name in ("ISBN", "ISSN", "PMID", "PMCID")},
        "eprint": record.arxiv,
        "archiveprefix": record.arxiv and "arXiv",
        "urldate": record.iso_date("accessed"),
        "langid": _LANGUAGES.get(record["language"], ""),
        "note": ". ".join(filter(None, (record["note"], *other_numbers, *remarks))),
        **{name: record[variable] for variable, name in _FURTHER.items()},
    }


def _escape(text: str) -> str:
    depth = 0
    for brace in re.findall("[{}]", text):
        depth += 1 if brace == "{" else -1
        if depth < 0:
            break
    return _LIGATURE.sub("{}", text.translate(_UNPAIRED if depth else _PAIRED))


def _title(text: str) -> str:
    """Braced where a style would otherwise lower its names or capitalise its subtitle."""
    is_safe = text[1:] == text[1:].lower() and ":" not in text
    return _escape(text) if is_safe else f"{{{_escape(text)}}}"


def _address(text: str) -> str:
    """Read verbatim, so a backslash would be kept; only what ends the field is encoded."""
    return _NOT_IN_ADDRESS.sub(lambda found: quote(found[0]), text)


def _names(record: Record, role: str) -> str:
    others = ["others"] if role in record.shortened else []
    return " and ".join([*map(_name, record.names(role)), *others])


def _name(name: Name) -> str:
    if name.is_organisation or (" " in name.family and not name.given):
        return f"{{{_escape(str(name))}}}"
    family, suffix, given = (
        f"{{{_escape(part)}}}" if _SPLITS_A_NAME.search(part) else _escape(part)
        for part in (name.family, name.suffix, name.given)
    )
    if _MAY_HAVE_PARTICLE.search(name.family):
        family = f"{{{_escape(name.family)}}}"
    # With one comma, what follows it would be read as the given name.
    return f"{family}, {suffix}, {given or '{}'}" if suffix else f"{family}, {given}".rstrip(", ")


def _key(record: Record) -> str:
    people = record.names("author") or record.names("editor")
    family = re.sub("[^a-z]", "", _ascii(people[0].family))[:20] if people else ""
    word = _KEY_WORD.search(_ascii(record["title"]))
    return f"{family or 'ref'}{record.year}{word[0] if word else ''}"


def _ascii(text: str) -> str:
    return unicodedata.normalize("NFKD", text.casefold()).encode("ascii", "ignore").decode()
