from datetime import date

import pytest

from refmine.checks import check_list, check_record
from refmine.reference import Reference

VEGA = [{"family": "Vega", "given": "J."}]


def issued(year):
    return {"date-parts": [[year]]}


BOOK = {"type": "book", "author": VEGA, "title": "Lectura rural", "issued": issued(2019), "publisher": "Siglo"}  # fmt: skip
ARTICLE = BOOK | {
    "type": "article-journal",
    "container-title": "Aula",
    "volume": "3",
    "page": "1-9",
}


def changed(item, **changes):
    both = item | {name.replace("_", "-"): value for name, value in changes.items()}
    return {name: value for name, value in both.items() if value is not None}


@pytest.mark.parametrize(
    ("text", "item"),
    [
        ("", BOOK),
        ("", ARTICLE),
        ("", changed(ARTICLE, title=None)),
        ("", changed(ARTICLE, volume=None, issue="4")),
        ("", changed(ARTICLE, page=None, DOI="10.1234/a")),
        ("", changed(ARTICLE, page="153-60")),
        ("", changed(ARTICLE, page="045012-1")),
        ("", changed(ARTICLE, issued=issued(date.today().year + 1))),
        ("", changed(ARTICLE, volume=None, page=None, issued=None, status="en prensa")),
        ("Epub ahead of print.", changed(ARTICLE, volume=None, page=None)),
        ("Vega, J. (s.f.). Lectura.", changed(BOOK, issued=None)),
        ("Lima: [s.n.], 2019.", changed(BOOK, publisher=None)),
        ("", changed(BOOK, ISBN="9780306406157", note="Invalid ISBN: 9780306406158")),
        ("", {"type": "webpage", "title": "Riego", "URL": "https://example.org"}),
    ],
)
def test_a_sound_entry_has_no_finding(text, item):
    assert check_record(text, item) == []


@pytest.mark.parametrize(
    ("text", "item", "kind", "words"),
    [
        ("", changed(ARTICLE, volume=None, page=None), "incomplete", "no volume or pages"),
        ("", changed(ARTICLE, page=None), "incomplete", "no pages"),
        ("", changed(ARTICLE, container_title=None), "incomplete", "no journal"),
        ("", changed(BOOK, publisher=None), "incomplete", "no publisher"),
        ("", changed(BOOK, issued=None), "incomplete", "no year"),
        ("", changed(BOOK, type="thesis", publisher=None), "incomplete", "no university"),
        ("", {"type": "webpage", "title": "Riego"}, "incomplete", "no address"),
        ("[Internet]. Disponible en:", BOOK, "incomplete", "no address"),
        ("", changed(BOOK, issued=issued(2091)), "impossible-year", "2091"),
        ("", changed(ARTICLE, issued=issued(1019)), "impossible-year", "1019"),
        ("Vega, J. (20019). Aula.", changed(BOOK, issued=None), "impossible-year", "20019"),
        ("", changed(BOOK, URL="x", accessed=issued(2009)), "impossible-year", "2009"),
        ("", changed(ARTICLE, page="160-153"), "impossible-pages", "160-153"),
        ("", changed(ARTICLE, page="S160-53"), "impossible-pages", "S160-53"),
        ("", changed(BOOK, note="Invalid ISBN: 978-0-306-40615-8"), "check-digit", "40615-8"),
        ("", changed(ARTICLE, ISSN="0378-5954"), "check-digit", "0378-5954"),
    ],
)
def test_each_fault_is_named_once(text, item, kind, words):
    [(found, message)] = check_record(text, item)
    assert found == kind
    assert words in message


@pytest.mark.parametrize(
    ("first", "second", "is_repeat"),
    [
        (BOOK, changed(BOOK, title="LECTURA RURAL.", publisher="Siglo XXI"), True),
        (changed(ARTICLE, DOI="10.1234/A"), changed(BOOK, title="Otro", DOI="10.1234/a"), True),
        (changed(ARTICLE, title=None), changed(ARTICLE, title=None, page="1"), True),
        (BOOK, changed(BOOK, issued=issued(2020)), False),
        (changed(BOOK, volume="1"), changed(BOOK, volume="2"), False),
        (*(changed(BOOK, title=f"Lectura rural andina, parte {n}") for n in ("I", "II")), False),
        (BOOK, changed(BOOK, author=[{"family": "Salas"}]), False),
    ],
)
def test_the_same_work_twice(first, second, is_repeat):
    findings, _ = check_list([Reference("one", csl=first), Reference("other", csl=second)])
    repeats = [(each.position, each.message) for each in findings if each.kind == "repeated"]
    assert repeats == [(2, "the same work as number 1")] * is_repeat


def test_notes_may_repeat_a_work_and_point_back_to_it():
    full = Reference("Vega", csl=BOOK, source={"note": "1"})
    assert check_list([full, full, Reference("Ibid.", csl={}, refers_to=1)]).findings == []
