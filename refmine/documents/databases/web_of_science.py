"""Web of Science's short form: `Paz L, 2019, REV AGUAS, V26, P240, DOI 10.5555/ra.26`."""

import re
from collections.abc import Iterator

from refmine.reference import MAX_REFERENCE_LENGTH, Label, Reference

_BOUNDARY = re.compile(r"\n\s*|;(?!2-[\dA-Z#]\b)\s*")
# The author may be missing, or have a comma before the initials. So may the year be missing.
_FORM = re.compile(
    r"(?:(?:(?P<author>[^,]+(?:, [^,\d]{1,30})?), )??(?P<year>\d{4}), "
    r"|(?P<lone_author>[^,]+(?:, (?:[A-Z][.-]{0,2} ?){1,3}(?=,))?), (?![Vv]\d))?"
    r"(?P<source>.+?)"
    r"(?:, [Vv](?P<volume>[A-Z-]{0,4}\d[\w./-]*|[IVXLC]{1,7}))?"
    r"(?:, [Pp](?P<page>[A-Za-z]{0,4}\d[\w.-]*|[IVXLCivxlc]{1,7}))?"
    r"(?:, (?:ARTN|UNSP|PII|PMID) [^,]+)*"
    r"(?:, DOI (?:\[|DOI |(?:ARTN|UNSP|PII|PMID) [^,]+, )*(?:(?P<doi>10\.\S+?)(?:,? .*|\])?|.*))?"
)
_SIGN = re.compile(r"^(?:[^,]{1,80}, (?:[^,\d]{1,12}, )?)?\d{4}, [^\d\s]|, V\d+(?:, P|, DOI |$)")
_OTHER_STYLE = re.compile(r"\(\d{4}\)|, pp?\. ")
_PATENT = re.compile(r"Patent No\.", re.IGNORECASE)


def looks_like(cell: str, fewest: int = 1) -> bool:
    some = [each.strip() for each in _BOUNDARY.split(cell[:5_000])[:20]]
    fitting = sum(bool(_SIGN.search(each)) and not _OTHER_STYLE.search(each) for each in some)
    return fitting >= max(fewest, len(some) / 3)


def cited_in(cell: str) -> Iterator[Reference]:
    """Tagged text and BibTeX have a line for each, and tables semicolons between them."""
    entries = cell.split("\n") if "\n" in cell and ";\n" not in cell else _BOUNDARY.split(cell)
    texts = (" ".join(entry.split()) for entry in entries)
    return (Reference(text, known=_fields(text)) for text in texts if text)


def _fields(text: str) -> tuple[tuple[str, int, int], ...]:
    """Nothing for an entry that strays from the form: the segmenter then reads it."""
    form = _FORM.fullmatch(text) if len(text) < MAX_REFERENCE_LENGTH // 5 else None
    if not form or _PATENT.search(text) or _OTHER_STYLE.search(text):
        return ()
    # The one name is a whole work's own title, unless something places the work inside it.
    is_part = form["volume"] or form["page"] or (form["doi"] and "/978" not in form["doi"])
    labels = {
        "author": Label.AUTHOR,
        "lone_author": Label.AUTHOR,
        "year": Label.YEAR,
        "source": Label.CONTAINER_TITLE if is_part else Label.TITLE,
        "volume": Label.VOLUME,
        "page": Label.PAGE,
        "doi": Label.DOI,
    }
    return tuple(
        # An asterisk marks a corporate author.
        (label.value, form.start(group) + form[group].startswith("*"), form.end(group))
        for group, label in labels.items()
        if form[group]
        and form[group].lower() not in ("[anonymous]", "anonymous", "[no title captured]", "*")
    )
