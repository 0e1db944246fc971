"""Labelled references made as GIANT was: by rendering records through citation styles.

References are shared evenly among the styles, and every record with a title is used before any is
used again. List numbers, dates of access and Redalyc addresses are made up. A style that fails on
eight records in a row is reported, and the others make up its share.
"""

from collections.abc import Callable, Iterator, Sequence
from random import Random

from refmine.errors import InputError, Problem, Report
from refmine.records.work_keys import work_key
from refmine.reference import MAX_REFERENCE_LENGTH, CslItem, Label, Reference
from training.corpus.language import record_language
from training.corpus.marks import label_wording
from training.corpus.printable import printable
from training.corpus.styles import LANGUAGES, REDALYC_STYLES, Style, csl_styles, open_style

#: A style is given up after failing on this many records in a row.
_PATIENCE = 8
#: These print markup, not references, so they are used only when named.
_MARKUP_STYLES = ("bibtex", "wikipedia-")
#: BibTeX's two kinds of thesis, which its styles name in their own language.
_DEGREES = {
    "PhD thesis": {
        "es": "Tesis doctoral",
        "pt": "Tese (Doutorado)",
        "fr": "Thèse de doctorat",
        "de": "Dissertation",
    },
    "Master's thesis": {
        "es": "Tesis de maestría",
        "pt": "Dissertação (Mestrado)",
        "fr": "Mémoire de master",
        "de": "Masterarbeit",
    },
}


def synthesise(
    records: Sequence[CslItem],
    count: int,
    *,
    styles: Sequence[str] | None = None,
    languages: Sequence[str] = LANGUAGES,
    seed: int = 0,
    report: Report = lambda problem: None,
) -> Iterator[Reference]:
    """`count` references, shared evenly among the styles (by default all) and grouped by style.

    Every record is used before any is used again. It is worded in the language of its title if
    that is among `languages`, and otherwise in one of them at random. A style that cannot be
    rendered is reported, and the others make up its share.
    """
    if not languages or not set(languages) <= set(LANGUAGES):
        raise InputError("languages", None, f"choose among {', '.join(LANGUAGES)}")
    rng = Random(seed)
    if styles is None:
        names = [name for name in csl_styles() if not name.startswith(_MARKUP_STYLES)]
    else:
        names = list(dict.fromkeys(styles))
        for name in names:  # a misspelt name fails before any work is done
            open_style(name)
    rng.shuffle(names)
    supply = _supply(records, languages, rng)
    while count > 0:
        if not names:
            raise InputError("styles", None, "none of them can render these records")
        for left, name in zip(range(len(names), 0, -1), list(names), strict=True):
            try:
                for reference in _render_share(name, -(-count // left), supply, rng):
                    count -= 1
                    yield reference
            except _UnusableStyle as failure:
                report(Problem(name, None, f"the style was skipped: {failure}"))
                names.remove(name)


def render(record: CslItem, style: str, language: str = "en") -> Reference:
    """One record in one style, as it is. `synthesise` is much faster for many."""
    return _reference(printable(record), style, open_style(style), language)


class _UnusableStyle(Exception):
    pass


def _supply(
    records: Sequence[CslItem], languages: Sequence[str], rng: Random
) -> Iterator[tuple[CslItem, str]]:
    """Printable records without end, each with the language to word it in."""
    order = list(range(len(records)))
    prepared: dict[int, CslItem] = {}
    while True:
        rng.shuffle(order)
        for index in order:
            if index not in prepared:
                prepared[index] = printable(records[index])
                prepared[index]["language"] = record_language(records[index])
            if "title" in (record := prepared[index]):
                own = record["language"]
                yield record, own if own in languages else rng.choice(languages)
        if not any("title" in record for record in prepared.values()):
            raise InputError("records", None, "there is no record with a title")


def _render_share(
    name: str, share: int, supply: Iterator[tuple[CslItem, str]], rng: Random
) -> Iterator[Reference]:
    style = open_style(name) if share else None
    failures = 0
    while style and share:
        record, language = next(supply)
        try:
            reference = _reference(_as_cited(record, name, rng), name, style, language)
        except Exception as error:  # citeproc-py has no error class of its own
            failures += 1
            if failures == _PATIENCE:
                raise _UnusableStyle(str(error) or type(error).__name__) from error
        else:
            share, failures = share - 1, 0
            yield reference


def _as_cited(record: CslItem, style: str, rng: Random) -> CslItem:
    """Add what comes from the citing list, not the record: a number, and a date of access."""
    added: CslItem = {"citation-number": str(rng.randint(1, rng.choice((9, 40, 150))))}
    if style in REDALYC_STYLES:
        added["URL"] = f"https://www.redalyc.org/articulo.oa?id={rng.randrange(10**7, 10**12)}"
    if "URL" in record or "URL" in added:
        day = [rng.randint(2005, 2025), rng.randint(1, 12), rng.randint(1, 28)]
        added["accessed"] = {"date-parts": [day]}
    return added | record


def _reference(
    record: CslItem, name: str, style: Callable[[str], Style], language: str
) -> Reference:
    if degree := _DEGREES.get(record.get("genre", ""), {}).get(language):
        record = record | {"genre": degree}
    text, spans = style(language).render({"language": language} | record)
    if not any(span.label in (Label.TITLE, Label.CONTAINER_TITLE) for span in spans):
        raise ValueError("it prints neither a title nor a journal")
    if len(text) > MAX_REFERENCE_LENGTH:
        raise ValueError(f"it prints more than {MAX_REFERENCE_LENGTH} characters")
    spans = label_wording(text, spans, record["type"])
    work = work_key(record.get("title", text))
    return Reference(
        text, spans, language=language, csl={"type": record["type"]}, style=name, work=work
    )
