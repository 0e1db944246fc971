import pickle

import pytest

from refmine.records import add_record
from refmine.segmenters.automata import AutomatonSegmenter, load_automaton, subject, trace
from refmine.segmenters.automata.matching import Matcher
from tests.segmenters.automata.examples import AMD, ARTICLE, CHAPTER, fields
from tests.shared_data import shared

AUTOMATON = load_automaton(AMD)


def best(text, automaton=AUTOMATON):
    return trace(automaton, text).readings[0].reference


def test_an_article_gets_our_labels():
    assert fields(best(ARTICLE)) == [
        ("number", "7"),
        ("author", "PEÑA RÍOS, Ana; Soto, L"),
        ("title", "Lagos del sur: un censo"),
        ("container-title", "Revista de Aguas"),
        ("volume", "12"),
        ("issue", "3"),
        ("page", "145-60"),
        ("year", "2001"),
    ]


def test_the_book_around_a_chapter_has_editors_and_is_the_container():
    assert fields(best(CHAPTER))[2:] == [
        ("title", "Ríos de montaña"),
        ("editor", "Vega, J"),
        ("container-title", "Aguas de Chile"),
        ("location", "Talca"),
        ("publisher", "Ediciones Maule"),
        ("year", "1999"),
    ]


def test_the_record_keeps_the_automatons_surnames_and_given_names():
    amd = 'ocitat\na\nc\na;b;NT;oauthor;": "\nb;c;T;title;"."\n\noauthor\nd\nf\nd;e;T;surname;" "\ne;f;T;fname;": "'
    marked = pickle.loads(pickle.dumps(best("Lucas Martín: Lagos.", load_automaton(amd))))
    assert add_record(marked).csl["author"] == [{"family": "Lucas", "given": "Martín"}]
    assert add_record(best(ARTICLE)).csl["author"] == [
        {"family": "Peña Ríos", "given": "Ana"},
        {"family": "Soto", "given": "L."},
    ]


def test_the_tagged_form_is_scielos_and_brackets_stay_text():
    text = "Soto, L; et al. Lagos [sic]. Aguas 12, 5-9, 2001."
    assert trace(AUTOMATON, text).readings[0].tagged == (
        '[vcitat][vcontrib][author role="nd"][surname]Soto[/surname], [fname]L[/fname][/author]; '
        "[et-al]et al[/et-al]. [title]Lagos &#091;sic&#093;[/title][/vcontrib]. [viserial]"
        "[stitle]Aguas[/stitle] [volid]12[/volid], [pages]5-9[/pages], "
        '[date dateiso="20010000"]2001[/date][/viserial].[/vcitat]'
    )


def test_every_reading_is_returned_with_the_most_plausible_first():
    text = "Soto, L. Lagos. Revista de Aguas 12, 5-9, 2001."
    readings = AutomatonSegmenter.from_text(AMD).readings(text, 10)
    assert [reading.value("volume") for reading in readings] == ["12", "Aguas 12", "de Aguas 12"]
    assert readings[0].confidence > 0.5 > readings[1].confidence > readings[2].confidence


def test_a_reference_that_stops_gets_its_partial_reading_state_and_character():
    text = "Soto, L. Lagos del sur. Revista de Aguas 12(3): 145-60."
    found = trace(AUTOMATON, text)
    assert (found.stop.block, found.stop.state) == ("viserial", "s3")
    assert text[found.stop.position :] == "3): 145-60."
    assert [(way.line, way.delimiter) for way in found.stop.expected] == [(34, "), ")]
    [partial] = found.readings
    assert fields(partial.reference)[-2:] == [
        ("container-title", "Revista de Aguas"),
        ("volume", "12"),
    ]
    assert partial.reference.confidence < 0.1


def test_text_after_the_last_element_is_a_stop_but_a_missing_full_stop_is_not():
    assert trace(AUTOMATON, ARTICLE + " Inédito").stop.expected == ()
    assert fields(best(ARTICLE[:-1].replace(" ", "\xa0")))[-1] == ("year", "2001")


@pytest.mark.parametrize("parting", [";", ","])
def test_an_element_must_not_hold_the_strings_after_its_delimiter(parting):
    automaton = load_automaton(f'ocitat\na\nb\na;b;T;title;"."{parting}"("{parting}"and"')
    stops = [bool(trace(automaton, text).stop) for text in ("Islands.", "Sea (1).", "Sea and sky.")]
    assert stops == [False, True, True]


def test_what_a_delimiter_took_from_a_field_is_given_back():
    ways = 'a;b;T;title;"? "\nb;c;T;edition;"nd edn. "\nc;d;T;extent;" p. https://doi.org/"\nd;e;T;doi;" "'
    found = best(
        "¿Llueve? 2nd edn. 312 p. https://doi.org/10.1000/x1",
        load_automaton(f"omonog\na\ne\n{ways}"),
    )
    assert [value for _, value in fields(found)] == [
        "¿Llueve?",
        "2nd edn",
        "312 p",
        "https://doi.org/10.1000/x1",
    ]


def test_work_is_bounded_whatever_the_automaton():
    ways = "\n".join(f'a;{to};{kind};" "' for to in "ab" for kind in ("T;title", "T;date", "NT;x"))
    matcher = Matcher(load_automaton(f"x\na\nb\n{ways}"), "a " * 2500, 50)
    assert subject.MAX_STEPS < matcher.subject.steps < 1.1 * subject.MAX_STEPS


def test_an_exponential_number_of_readings_takes_little_work():
    ways = "\n".join(f'a;{to};T;{tag};" "' for to in "ab" for tag in ("title", "date"))
    found = trace(load_automaton(f"x\na\nb\n{ways}"), "lago " * 300, 5)
    assert (len(found.readings), found.stop, found.is_cut_short) == (5, None, False)


def test_the_manuals_example_marks_its_two_references_unchanged():
    manual = shared("papers/004_80e8bfc9df36a1a6.txt").read_text(encoding="utf-8")
    segmenter = AutomatonSegmenter.from_text(
        manual[manual.index("ocitat\no1") : manual.index("Blocos")]
    )
    [line] = [line for line in manual.splitlines() if "CASATTI" in line]
    texts = [line[: line.index(" CASATTI")], line[line.index("CASATTI") :]]
    first, second = (add_record(found).csl for found in segmenter.segment(texts))
    assert [name["family"] for name in first["author"]] == ["Carlson", "Monem", "Arjmand", "Shaw"]
    assert [name["given"] for name in second["author"]] == ["L.", "H. F.", "K. M."]
    for item, text, year, place in (
        (first, texts[0], 1979, ["Agronomy Journal", "71", None, "321-325"]),
        (second, texts[1], 2003, ["Revista Brasileira de Biologia", "63", "2", "213-222"]),
    ):
        assert item["issued"] == {"date-parts": [[year]]}
        assert f"{year}. {item['title']}. {place[0]}" in text
        assert [item.get(name) for name in ("container-title", "volume", "issue", "page")] == place
    rivals = [
        (r.value("container-title"), r.value("volume")) for r in segmenter.readings(texts[0], 5)
    ]
    assert ("Agronomy", "Journal 71") in rivals[1:]


@pytest.mark.parametrize(
    ("text", "date"), [("Biología Marina 1990;", "1990"), ("Aguas mar. 1990;", "mar. 1990")]
)
def test_only_a_month_passes_from_the_journal_to_the_date(text, date):
    amd = 'oiserial\na\nc\na;b;NT;stitle;" "\nb;c;T;date;";"\n\nstitle\nd\ne\nd;d;T;ign;" "\nd;e;T;ign;" "'
    assert best(text, load_automaton(amd)).value("year") == date
