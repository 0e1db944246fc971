from random import Random

import pytest

from refmine.works import group, grouping, merged
from refmine.works.grouping import group_profiles
from refmine.works.profiles import profile
from tests.works.invented import TITLE, cited, item

BOOK = {"kind": "book", "publisher": "Siglo"}
PAPER = {"kind": "paper-conference", "container_title": "Actas del Congreso de Aguas"}
BARE = {"volume": "", "page": ""}


@pytest.mark.parametrize(
    "other",
    [
        cited(TITLE.upper(), "PAZ, C.; RIOS, L."),
        cited("Redes de reigo y poder lo- cal en la sierra norte"),
        cited(f"{TITLE}: un estudio de caso", "Paz, C."),
        cited(container_title="Cuad Hidrol Andin", page="45-7", year=0),
        cited(authors="Paz Soldán, C.", **BARE),
        cited(year=2017),
        cited(title=""),
        cited("Irrigation networks and local power in the northern highlands"),
    ],
)
def test_one_work_in_any_guise_is_one_group(other):
    assert group([cited(), other]) == [1, 1]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (cited(edition="2", **BOOK), cited(edition="3", **BOOK)),
        (cited(year=2001, **BOOK), cited(**BOOK)),
        (cited(volume="1", **BOOK), cited(volume="2", **BOOK)),
        (cited(), cited(**PAPER)),
        (cited(), cited(kind="thesis")),
        (cited(f"{TITLE}. Parte I", **BARE), cited(f"{TITLE}. Parte II", **BARE)),
        (cited(f"{TITLE} I", **BARE), cited(f"{TITLE} II", **BARE)),
        (cited(**BARE), cited(f"{TITLE}, segunda parte", **BARE)),
        (cited("Censo agrario 2010", **BOOK), cited("Censo agrario 2015", **BOOK)),
        (cited("Introduction"), cited("Introduction", page="101-103")),
        (cited("Introducción", kind="chapter", container_title="El agua"), cited("Introducción", kind="chapter", container_title="La tierra")),
        (cited(**BOOK), cited(authors="Vega, Juan", **BOOK)),
        (cited(**BARE), cited("Redes de comercio y poder local en la costa norte", **BARE)),
        (cited(DOI="10.1000/a1"), cited(DOI="10.1000/b2", **BARE)),
        (cited(DOI="10.1590/S0102-"), cited("Otra cosa", "Vega, J.", 1999, DOI="10.1590/S0102-", **BARE)),
    ],
)  # fmt: skip
def test_works_that_only_look_alike_stay_apart(one, other):
    assert group([one, other, one]) == [1, 2, 1]


def test_a_shared_doi_decides_alone():
    assert group([cited(DOI="10.1000/A1"), cited("Otra", "Vega, J.", 1999, DOI="10.1000/a1")]) == [
        1,
        1,
    ]


def test_a_vague_reference_does_not_tie_two_versions_together():
    first, _vague, second = group(
        [cited(), cited(year=0, kind="document"), cited(year=2014, **PAPER)]
    )
    assert first != second


def test_settled_groups_stay_whole_and_apart_and_take_in_new_references():
    other = cited("Otra cosa distinta", "Vega, J.", **BOOK)
    profiles = list(map(profile, [cited(), cited(), other, cited(year=0), other]))
    numbers = group_profiles(profiles, {0: "a", 1: "b", 2: "b"})
    assert numbers[:3] == [1, 2, 2]
    assert set(numbers[3:]) <= {1, 2}


def test_comparisons_grow_with_the_references_even_where_all_share_an_author(monkeypatch):
    random, calls = Random(1), []
    monkeypatch.setattr(grouping, "_may_be", lambda *pair: calls.append(pair))
    group([cited(f"{TITLE} {random.random()}") for _ in range(500)])
    assert 500 < len(calls) < 20 * 500


def test_the_merged_record_has_the_commonest_values_in_their_fullest_form():
    short = item(TITLE.upper(), "Paz, C.", container_title="Cuad. Hidrol. Andina", issue="3")
    items = [short, short | {"locator": "50"}, item(year=2061, DOI="10.1000/a1")]
    assert merged(items) == item(issue="3", DOI="10.1000/a1")
    assert merged(items, [{"volume": "21"}])["volume"] == "21"
