import re
from random import Random

import pytest

from refmine.reference import Label, Reference, Span, check_spans
from training.corpus.cleaning import clean
from training.corpus.compose.composer import LANGUAGES, Composer
from training.corpus.compose.notation import Draft, compile_rule
from training.corpus.compose.pools import Pools

RECORD = {
    "type": "article-journal",
    "title": "El agua de la ciudad",
    "container-title": "Aula",
    "publisher": "Lima: Andina",
    "author": [{"family": "Vera", "given": "Ana"}],
}


@pytest.fixture(scope="module")
def composer():
    pools = Pools()
    pools.add_records([RECORD])
    return Composer(pools)


def write(seed=0, **rules):
    return Draft(
        {name: compile_rule(name, text) for name, text in rules.items()}, Random(seed)
    ).write("top")


def test_labels_cover_their_values_without_outer_punctuation():
    reference = write(
        top="{author:{upper:{name}}, A.}. {100% ({year:{7-7}})}{0% never}", name="Vera"
    )
    assert reference.text == "VERA, A. (7)"
    assert reference.spans == (Span(Label.AUTHOR, 0, 7), Span(Label.YEAR, 10, 11))


def test_only_a_rule_in_capitals_keeps_its_choice():
    assert {write(seed, top="{S}{S}", S="a|b").text for seed in range(40)} == {"aa", "bb"}
    assert len({write(seed, top="{s}{s}", s="a|b").text for seed in range(40)}) == 4


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_grammar_writes_valid_references_with_no_notation_left(composer, language):
    rng = Random(1)
    for _ in range(700):
        reference = composer.compose(rng, language)
        check_spans(reference.text, reference.spans)
        assert reference.spans
        assert not re.search(r"[{}|\ue000-\uf8ff]|\d\*|\d% ", reference.text)


def test_a_publisher_that_holds_its_place_is_not_learnt():
    pools = Pools()
    pools.add_records([RECORD, RECORD | {"publisher": "Andina"}])
    assert {pools.draw("publisher", "es", Random(seed)) for seed in range(20)} == {"Andina"}


def labelled(text, **values):
    spans = (
        Span(Label(label), text.index(value), text.index(value) + len(value))
        for label, value in values.items()
    )
    return Reference(text, tuple(spans))


def test_without_any_real_names_a_word_stands_in_and_not_a_whole_title():
    pools = Pools()
    pools.add_records([RECORD | {"author": []}])
    assert pools.draw("family", "es", Random(0)) == "Ciudad"


def test_refilling_keeps_a_references_layout(composer):
    model = labelled("Soto, B. [1999] // Ríos //", author="Soto, B", year="1999", title="Ríos")
    for seed in range(20):
        new = composer.refill(model, Random(seed))
        assert new.text == f"{new.value(Label.AUTHOR)}. [1999] // {new.value(Label.TITLE)} //"


def test_cleaning_reports_impossible_labels_and_teaches_no_false_absence():
    good = labelled("[4] Soto. Ríos. Lima.", author="Soto", title="Ríos")
    swallowed = labelled("Ríos. Lima: Andina", title="Ríos", publisher="Lima: Andina")
    problems = []
    (kept,) = clean([good, good, swallowed], "corpus", problems.append)
    assert (kept.value(Label.NUMBER), kept.unknown) == ("4", ((16, 20),))
    assert [problem.cause for problem in problems] == [
        "it is a repeat",
        "its publisher holds another field",
    ]
