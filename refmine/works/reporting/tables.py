"""The report's tables. Each figure keeps the references that it counts."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from statistics import median
from typing import NamedTuple, TypeVar

from refmine.formats.record import PERIODICALS
from refmine.works.profiles import names_of, text_of, year_of
from refmine.works.reporting.corpus import Citation, Corpus, label_of, name_of
from refmine.works.reporting.spellings import author_key, journal_keys, plain_key

#: Price's index is the share of dated references that are at most this many years old.
PRICE_YEARS = 5
#: Older references share one row.
OLDEST = 50

Key = TypeVar("Key", bound=Hashable)


class Figure(NamedTuple):
    #: None where there is nothing to measure. A share is a percentage.
    value: float | None
    citations: Sequence[Citation]


class Row(NamedTuple):
    #: Unique in its table, and the same in the next report.
    key: str
    label: str
    figures: dict[str, Figure]
    #: A work's DOI, a journal's other spellings or a document's year.
    detail: str = ""


Tables = dict[str, list[Row]]


def tables_of(corpus: Corpus) -> Tables:
    every, years = corpus.citations, corpus.years

    def by(key: Callable[[Citation], object]) -> list[tuple[str, list[Citation]]]:
        return list(_gathered((str(key(each) or ""), each) for each in every).items())

    def described(key: str, found: list[Citation], label: str = "", detail: str = "") -> Row:
        return Row(key, label or key, _description(corpus, found), detail)

    def shares(key: Callable[[Citation], object]) -> list[Row]:
        found = sorted(by(key), key=lambda pair: (-len(pair[1]), pair[0]))
        return [Row(name, name, _share_of(some, len(every))) for name, some in found]

    return {
        "summary": [described("all", every)],
        "works": _ranked(_works(corpus), "documents", "references"),
        "authors": _ranked(_authors(corpus), "references", "documents"),
        "journals": _ranked(_journals(corpus), "references", "documents"),
        "ages": _ages(corpus),
        "years": [
            described(*pair) for pair in sorted(by(lambda each: year_of(each.item)), reverse=True)
        ],
        "types": shares(lambda each: text_of(each.item, "type")),
        "languages": shares(lambda each: each.language),
        "citing-years": [
            described(*pair) for pair in sorted(by(lambda each: years[each.document]), reverse=True)
        ],
        "documents": [
            described(str(key), corpus.by_document[key], document.name, _year(corpus, key))
            for key, document in corpus.documents.items()
        ],
    }


def age_of(corpus: Corpus, citation: Citation) -> int | None:
    """A work of the following year was cited in press; a later one has a wrong year."""
    citing, cited = corpus.years[citation.document], year_of(citation.item)
    return max(citing - cited, 0) if citing and cited and cited <= citing + 1 else None


def _year(corpus: Corpus, key: int) -> str:
    year, is_stated = corpus.years[key], year_of(corpus.documents[key].item)
    return str(year) if is_stated else f"{year}?" if year else ""


def _gathered(pairs: Iterable[tuple[Key, Citation]]) -> dict[Key, list[Citation]]:
    found: dict[Key, list[Citation]] = defaultdict(list)
    for key, citation in pairs:
        found[key].append(citation)
    return found


def _share(part: Sequence[Citation], whole: int) -> Figure:
    return Figure(round(100 * len(part) / whole, 1) if whole else None, part)


def _share_of(part: Sequence[Citation], whole: int) -> dict[str, Figure]:
    return {"references": Figure(len(part), part), "share": _share(part, whole)}


def _counts(found: Sequence[Citation]) -> dict[str, Figure]:
    return {
        "references": Figure(len(found), found),
        "documents": Figure(len({each.document for each in found}), found),
        "works": Figure(len({each.work for each in found}), found),
    }


def _description(corpus: Corpus, found: Sequence[Citation]) -> dict[str, Figure]:
    aged = [(age, each) for each in found if (age := age_of(corpus, each)) is not None]
    counts = _counts(found)
    figures = {name: counts[name] for name in ("documents", "references", "works")} | {
        "median-age": Figure(
            median(age for age, _ in aged) if aged else None, [each for _, each in aged]
        ),
        "price": _share([each for age, each in aged if age <= PRICE_YEARS], len(aged)),
        "doi": _share([each for each in found if each.item.get("DOI")], len(found)),
    }
    if corpus.catalogue:
        articles = [each for each in found if each.indexed_as is not None]
        figures["indexed"] = _share([each for each in articles if each.indexed_as], len(articles))
    return figures


def _ranked(rows: Iterable[Row], *by: str) -> list[Row]:
    return sorted(rows, key=lambda row: (*(-(row.figures[n].value or 0) for n in by), row.label))


def _works(corpus: Corpus) -> Iterable[Row]:
    for work, found in corpus.by_work.items():
        item, counts = corpus.works[work], _counts(found)
        figures = {name: counts[name] for name in ("documents", "references")}
        yield Row(str(work), label_of(item, found[0].text), figures, text_of(item, "DOI"))


def _authors(corpus: Corpus) -> Iterable[Row]:
    """Every author of a work counts in full, also where a reference has only "et al."."""
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    cited: dict[str, list[Citation]] = defaultdict(list)
    for work, found in corpus.by_work.items():
        for key, name in {author_key(name): name for name in names_of(corpus.works[work])}.items():
            if key:
                spellings[key][name_of(name)] += len(found)
                cited[key] += found
    return (Row(key, _usual(spellings[key]), _counts(found)) for key, found in cited.items())


def _journals(corpus: Corpus) -> Iterable[Row]:
    """The references to one work are in one journal, whatever each calls it."""
    names = {
        work: name
        for work, item in corpus.works.items()
        if item.get("type") in PERIODICALS and (name := text_of(item, "container-title"))
    }
    articles = [each for each in corpus.citations if each.work in names]
    keys = journal_keys(set(names.values()))
    listed = {keys[names[each.work]]: each.indexed_as for each in articles if each.indexed_as}
    # Names that were linked to one journal of the catalogue are one as well.
    first = {title: key for key, title in sorted(listed.items(), reverse=True)}
    keys = {name: first[listed[key]] if key in listed else key for name, key in keys.items()}
    for key, found in _gathered((keys[names[each.work]], each) for each in articles).items():
        written = Counter(filter(None, (text_of(each.item, "container-title") for each in found)))
        label = max(
            written, key=lambda name: (plain_key(name) == key, not name.isupper(), written[name])
        )
        others = [name for name, _ in written.most_common(8) if name != label]
        yield Row(key, label, _counts(found), "; ".join(others))


def _usual(spellings: Counter[str]) -> str:
    return max(spellings, key=lambda name: (not name.isupper(), spellings[name], len(name)))


def _ages(corpus: Corpus) -> list[Row]:
    ages = ((age_of(corpus, each), each) for each in corpus.citations)
    found = _gathered((min(age, OLDEST), each) for age, each in ages if age is not None)
    dated = sum(map(len, found.values()))
    return [
        Row(
            str(age), f"{age}+" if age == OLDEST else str(age), _share_of(found.get(age, []), dated)
        )
        for age in range(max(found, default=-1) + 1)
    ]
