import re
from collections import Counter

import pytest

from refmine.conventions.alignment import fold
from refmine.errors import InputError
from refmine.reference import Label, check_spans
from tests.metrics.labelling import marked
from training.corpus import styles
from training.corpus.splits import split_of, split_of_record
from training.corpus.synthesis import render, synthesise

AUTHORS = [{"family": "Peña", "given": "Ana María"}, {"family": "Vega", "given": "Jean-Luc"}]
ARTICLE = {
    "type": "article-journal",
    "language": "es",
    "author": AUTHORS,
    "title": "¿Quién lee en la escuela rural?",
    "container-title": "Perfiles de Aula",
    "issued": {"date-parts": [[2019]]},
    "volume": "VII",
    "issue": "3",
    "page": "9-15",
    "DOI": "10.1000/x1",
    "ISSN": "0000-0019",
}
CHAPTER = {
    "type": "chapter",
    "language": "pt",
    "author": AUTHORS[:1],
    "editor": [{"family": "Lobo", "given": "Rui"}],
    "title": "Rios de papel",
    "container-title": "Águas do norte",
    "issued": {"date-parts": [[2004]]},
    "edition": 2,
    "publisher": "Maré",
    "publisher-place": "Belém",
    "page": "153-160",
}
THESIS = {
    "type": "thesis",
    "language": "en",
    "author": AUTHORS[1:],
    "title": "Salt roads of the high plain",
    "genre": "MSc dissertation",
    "publisher": "University of the Lakes",
    "issued": {"date-parts": [[2011]]},
    "URL": "https://example.org/a",
    "accessed": {"date-parts": [[2021, 3, 4]]},
}
RECORDS = [ARTICLE, CHAPTER, THESIS]
COPIED = {
    **{Label(name): name for name in ("title", "container-title", "publisher", "volume", "issue")},
    Label.LOCATION: "publisher-place",
    Label.ISSN: "ISSN",
}


@pytest.fixture(scope="module")
def corpus():
    names = [*styles.SHORT_NAMES, *styles.REDALYC_STYLES, *styles.csl_styles()[::25]]
    return list(synthesise(RECORDS, 3 * len(names), styles=names))


def test_each_span_holds_its_records_value(corpus):
    records = {record["type"]: record for record in RECORDS}
    checked = Counter()
    for reference in corpus:
        check_spans(reference.text, reference.spans)
        record = records[reference.csl["type"]]
        assert (reference.language, split_of(reference)) == (
            record["language"],
            split_of_record(record),
        )
        for label, start, end, _ in reference.spans:
            value = reference.text[start:end]
            if label in COPIED:
                assert fold(value) == fold(record[COPIED[label]]), marked(reference)
            elif label in (Label.AUTHOR, Label.EDITOR):
                assert fold(record[label][0]["family"]) in fold(value), marked(reference)
            elif label == Label.YEAR:
                assert str(record["issued"]["date-parts"][0][0]) in value, marked(reference)
            elif label == Label.PAGE:
                assert re.fullmatch(r"9(\W15)?|153(\W1?60)?", value), marked(reference)
            elif label == Label.DOI:
                assert value.endswith(record["DOI"]), marked(reference)
            checked[label] += 1
    assert min(checked[label] for label in (*COPIED, "editor", "edition", "accessed", "number")) > 2


def test_no_style_leaves_doubled_punctuation_or_marks(corpus):
    fault = re.compile(r"\.\.|,,|,\.|\?\.|  |\(\)|^\W? |[\ue000-\ue0ff]")
    assert [reference.text for reference in corpus if fault.search(reference.text)] == []


@pytest.mark.parametrize(
    ("record", "style", "language", "expected"),
    [
        (
            ARTICLE,
            "apa6",
            "es",
            "{author Peña, A. M., & Vega, J.-L}. ({year 2019}). {title ¿Quién lee en la escuela "
            "rural?} {container-title Perfiles de Aula}, {volume VII}({issue 3}), {page 9-15}. "
            "{doi https://doi.org/10.1000/x1}",
        ),
        (
            CHAPTER,
            "abnt",
            "pt",
            "{author PEÑA, Ana María}. {title Rios de papel}. In: {editor LOBO, Rui} (Org.). "
            "{container-title Águas do norte}. {edition 2. ed}. {location Belém}: "
            "{publisher Maré}, {year 2004}. p. {page 153–160}.",
        ),
        (
            ARTICLE | {"author": AUTHORS[:1], "URL": "https://example.org/a"},
            "redalyc-chicago",
            "es",
            '{author Peña, Ana María}, y "{title ¿Quién lee en la escuela rural?}" '
            "{container-title Perfiles de Aula} {volume VII}, no. {issue 3} ({year 2019}):"
            "{page 9-15}. {note Redalyc}, {url https://example.org/a}",
        ),
    ],
)
def test_a_style_prints_what_its_manual_says(record, style, language, expected):
    assert marked(render(record, style, language)) == expected


@pytest.mark.parametrize(
    ("language", "word"),
    [("es", "marzo"), ("pt", "março"), ("en", "March"), ("fr", "mars"), ("de", "März")],
)
def test_the_wording_follows_the_language(language, word):
    assert word in render(THESIS, "harvard", language).value(Label.ACCESSED)


def test_a_field_that_stands_in_for_the_author_is_printed_once():
    book = {name: value for name, value in CHAPTER.items() if name != "author"} | {"type": "book"}
    for style in styles.SHORT_NAMES:
        assert render(book, style).text.lower().count("lobo") == 1


def test_untidy_records_are_cleaned():
    record = {"title": ["Sal <i>y</i> agua &amp; \ue003"], "author": ["ONU", 3.5], "issued": 7}
    assert marked(render(record, "mla", "es")) == "{author ONU}. «{title Sal y agua &}»."


def test_the_seed_decides_the_corpus():
    first, again, other = (
        list(synthesise(RECORDS, 9, styles=styles.THESIS_STYLES, seed=seed)) for seed in (1, 1, 2)
    )
    assert first == again != other


def test_a_style_that_cannot_be_rendered_is_reported_and_made_up_for():
    problems = []
    names = ["mla", "acta-physica-sinica"]
    made = list(synthesise([THESIS], 6, styles=names, report=problems.append))
    assert [reference.style for reference in made] == ["mla"] * 6
    assert [problem.source for problem in problems] == names[1:]


@pytest.mark.parametrize(
    ("records", "options", "cause"),
    [
        (RECORDS, {"styles": ["apa66"]}, "no such style"),
        (RECORDS, {"languages": ["it"]}, "choose among"),
        ([], {"styles": ["mla"]}, "no record with a title"),
    ],
)
def test_what_cannot_be_synthesised_is_refused(records, options, cause):
    with pytest.raises(InputError, match=cause):
        list(synthesise(records, 1, **options))


def test_styles_fall_into_families():
    names = ["apa6", "redalyc-iso690", styles.SHORT_NAMES["abnt"], "ieee", "japanese-journal", None]
    assert list(map(styles.family, names)) == ["apa", "iso690", "abnt", "ieee", "other", "other"]
