from dataclasses import replace

import pytest

from refmine.records import Earlier, add_next_record, add_record
from refmine.records.earlier import REACH
from refmine.records.lead_in import LeadIn
from refmine.reference import Reference
from tests.records.marked import marked

BOOK = "{author Ana Núñez}, {title Historia del agua en Puno}, {location Lima}, {year 1998}, p. {page 4}"
ARTICLE = "{author Luis Soto}, {title Salt roads}, {container-title Andes} {volume 3}, {page 10-30}"
OTHER_BOOK = "{author Ana Núñez}, {title Los puertos del sur}, {location Quito}, {year 2004}"


def listed(*markups, in_notes=False):
    references = [replace(marked(markup), confidence=0.9) for markup in markups]
    if not in_notes:
        return references
    return [
        replace(reference, source={"position": number, "note": str(number)})
        for number, reference in enumerate(references, 1)
    ]


def recorded(references):
    earlier = Earlier()
    return [add_next_record(reference, earlier) for reference in references]


@pytest.mark.parametrize(
    ("text", "position", "page"),
    [
        ("Ibíd., p. 87.", 2, "87"),
        ("Ibidem", 2, None),
        ("Idem, pp. 12-4.", 2, "12-14"),
        ("Id. at 12", 2, "12"),
        ("7. Vgl. ebd., S. 26 f.", 2, "26"),
        ("Ibid., 15.", 2, "15"),
        ("Núñez, op. cit., p. 86", 1, "86"),
        ("A. NUNEZ, ob. cit., t. II, pág. 5", 1, "5"),
        ("Núñez, a.a.O.", 1, None),
        ("Núñez (Anm. 1), S. 3", 1, "3"),
        ("Núñez, supra note 1, at 12", 1, "12"),
        ("Núñez (n 1) 12", 1, "12"),
        ("Núñez, Historia…, cit., p. 3", 1, "3"),
        ("Historia del agua, cit., p. 3", 1, "3"),
        ("Núñez, Historia del agua, p. 9.", 1, "9"),
        ("Núñez (1998), p. 32", 1, "32"),
        ("Núñez 1998: 108", 1, "108"),
    ],
)
def test_a_short_form_takes_the_work_and_says_so(text, position, page):
    *full, short = recorded(listed(BOOK, ARTICLE, text))
    assert (short.refers_to, short.csl.get("locator")) == (position, page)
    assert short.csl["title"] == full[position - 1].csl["title"]
    assert short.csl["id"] != full[position - 1].csl["id"]


def test_the_cited_page_is_kept_apart_from_an_articles_own():
    _, in_book, _, in_article = recorded(listed(BOOK, "Ibid., p. 8", ARTICLE, "Ibid., p. 12"))
    assert (in_book.csl["page"], in_book.csl["locator"]) == ("8", "8")
    assert (in_article.csl["page"], in_article.csl["locator"]) == ("10-30", "12")


def test_a_chain_points_to_the_full_reference():
    found = recorded(listed(BOOK, ARTICLE, "Núñez, op. cit.", "Ibid., p. 2"))
    assert [reference.refers_to for reference in found] == [None, None, 1, 1]


@pytest.mark.parametrize(
    "markup",
    [
        "{author Id}., {title Los puertos}, {location Quito}, {year 2004}, p. {page 3}",
        "{author Núñez}, {title Otra historia}, p. {page 3}",
        "{author Núñez, A}. ({year 1998}). {title Historia del agua}.",
        "{author Núñez} ({year 2001}), p. {page 3}",
        "{author Núñez, P}. {year 2004}. {title Lagos}.",
    ],
)
def test_another_work_points_nowhere(markup):
    assert recorded(listed(BOOK, markup))[1].refers_to is None


def test_a_note_needs_no_page_to_be_a_short_title():
    assert recorded(listed(BOOK, "Núñez, Historia del agua", in_notes=True))[1].refers_to == 1


def test_a_doubtful_or_missing_work_lowers_the_confidence():
    *_, either, lost = recorded(listed(BOOK, OTHER_BOOK, "Núñez, op. cit.", "Paz, op. cit."))
    assert (either.refers_to, either.confidence) == (2, 0.45)
    assert (lost.refers_to, lost.confidence) == (None, 0.2)


def test_a_notes_number_chooses_among_an_authors_works():
    found = recorded(listed(BOOK, OTHER_BOOK, "Núñez (n 1) 5", in_notes=True))
    assert (found[2].refers_to, found[2].confidence) == (1, 0.9)


def test_a_second_document_does_not_point_into_the_first():
    first, second = listed(BOOK, in_notes=True), listed("Ibid., p. 3", in_notes=True)
    assert recorded(first + second)[1].refers_to is None


def test_a_corrected_record_can_be_taken_again():
    corrected = Reference("x", csl={"id": "a", "type": "book", "title": "Mended"}, language="es")
    short = add_record(Reference("Ibid., p. 3"), cited=corrected)
    assert (short.csl["title"], short.csl["page"], short.language) == ("Mended", "3", "es")


@pytest.mark.parametrize("cut", range(1, 9))
def test_a_part_with_its_lead_in_reads_as_in_the_whole_list(cut):
    ditto = "{author ———}. {title Mares fríos}. {year 2010}"
    whole = listed(
        BOOK, ARTICLE, ditto, "{title Uno}", "{title Dos}", "Núñez, op. cit.", "Ibid., p. 2",
        "Soto, Mares, cit.", "Ibid.",
    )  # fmt: skip
    passed = LeadIn()
    passed.extend(whole[:cut])
    lead_in = passed.needed_by(whole[cut:])
    assert recorded(lead_in + whole[cut:])[len(lead_in) :] == recorded(whole)[cut:]


def test_a_lead_in_leaves_out_what_nothing_means():
    passed = LeadIn()
    passed.extend(listed(BOOK, *[ARTICLE] * (REACH - 2)))
    assert len(passed.needed_by(listed("Núñez, op. cit."))) == 2
    assert passed.needed_by(listed(ARTICLE)) == []
