from collections import Counter

import pytest

from refmine.records.work_keys import without_titles_in, work_key, work_of
from refmine.reference import Reference
from tests.metrics.labelling import labelled
from training.corpus.language import UNDETERMINED, vote
from training.corpus.sampling import sample_evenly
from training.corpus.splits import Split, split, split_of


def test_a_work_is_the_same_in_any_style():
    first = labelled("{author Vega}. {title Ríos de papel: una guía}")
    assert work_of(first) == work_of(labelled("{title RIOS DE PA- PEL. Una guia}, 2019"))
    assert work_of(first) != work_of(labelled("{author Vega}. {title Ríos de tinta}"))


def test_without_a_title_the_whole_text_names_the_work():
    authors = "Vega J, Peña A, Lobo R, Salas P, Pardo L, Mora T, Ibarra C. "
    assert work_of(Reference(f"{authors}2019")) != work_of(Reference(f"{authors}2020"))


def test_keys_and_sides_never_change():
    assert work_key("Ríos de papel") == "1ac5f604a5e6cc11"
    sides = split(labelled(f"{{title Obra {number}}}") for number in range(1000))
    assert [len(sides[side]) for side in Split] == [788, 100, 112]
    assert all(split_of(reference) == Split.TEST for reference in sides[Split.TEST])


def test_references_with_a_known_title_or_work_are_dropped():
    taught = [labelled("{title RÍOS}"), Reference("Vega 2019", work=work_key("Sal"))]
    references = [labelled(f"Vega. {{title {title}}}") for title in ("Ríos", "Sal", "Agua")]
    assert list(without_titles_in(references, taught)) == references[2:]


def test_a_sample_is_even_and_drawn_from_the_whole_stream():
    common = [Reference(str(number), style="mla", csl={"type": "book"}) for number in range(500)]
    rare = [Reference("a", style="mla"), Reference("b", style="apa6", csl={"type": "book"})]
    sample = sample_evenly(iter(common + rare), 20)
    assert sample[20:] == rare and sample == sample_evenly(common + rare, 20)
    assert (
        min(Counter(int(reference.text) // 250 for reference in sample[:20])[n] for n in (0, 1)) > 3
    )


@pytest.mark.parametrize(
    ("title", "language"),
    [
        ("LA ENSEÑANZA DE LA LECTURA EN LAS ESCUELAS RURALES", "es"),
        ("O ensino da leitura nas escolas do sertão", "pt"),
        ("Teaching children to read\x85 in rural schools", "en"),
        ("L'enseignement de la lecture dans les écoles", "fr"),
        ("Der Leseunterricht in ländlichen Schulen", "de"),
        ("1984", UNDETERMINED),
    ],
)
def test_the_detectors_agree_on_a_plain_title(title, language):
    assert vote(title) == language


@pytest.mark.parametrize(
    ("answers", "language"),
    [
        (["es", "pt", "es"], "es"),
        (["es", "pt", "gl"], UNDETERMINED),
        ([None, None, "es"], UNDETERMINED),
    ],
)
def test_a_language_needs_a_majority(answers, language):
    assert vote("Casa", [lambda _, answer=answer: answer for answer in answers]) == language
