from difflib import SequenceMatcher
from random import Random

import pytest

from refmine.records.work_keys import work_of
from refmine.reference import Label, check_spans
from refmine.tokens import tokenize
from tests.metrics.labelling import labelled
from training.corpus import noise

CLEAN = labelled(
    "{author Peña, Mariana} ({year 2019}). “{title Lectura, escuela y formación rural}.” "
    "{container-title Perfiles Educativos}, vol. {volume 41}({issue 3}), pp. {page 1153-1160}. "
    "{? Cuaderno}. {doi 10.1000/xyz}"
)


def damaged(level, times=200):
    return [noise.damage(CLEAN, level, Random(seed)) for seed in range(times)]


def test_spans_keep_their_values_and_their_token_edges():
    for reference in damaged(1):
        check_spans(reference.text, reference.spans)
        tokens = tokenize(reference.text)
        for label, start, end, _ in reference.spans:
            value, original = reference.text[start:end].lower(), CLEAN.value(label).lower()
            assert (value[0], value[-1]) == (original[0], original[-1])
            assert SequenceMatcher(None, value, original).ratio() >= 0.5
            assert start in {t.start for t in tokens} and end in {t.end for t in tokens}
        ((start, end),) = reference.unknown
        assert (reference.text[start], reference.text[end - 1]) == ("C", "o")
        assert work_of(reference) == work_of(CLEAN)


def test_damage_rises_with_the_level():
    none, some, most = (sum(r != CLEAN for r in damaged(level)) for level in (0, 0.2, 1))
    assert 0 == none < some < most and most > 190


@pytest.mark.parametrize(
    ("kind", "shows"),
    [
        ("omission", lambda r: "vol. 41, pp. 1153" in r.text and not r.value(Label.ISSUE)),
        ("punctuation", lambda r: "Educativos vol" in r.text),
        ("spaces", lambda r: "pp.1153" in r.text),
        ("hyphens", lambda r: "- " in r.value(Label.TITLE)),
        ("ocr", lambda r: r.value(Label.YEAR) == "2O19"),
        ("upper-case", lambda r: r.value(Label.AUTHOR) == "PEÑA, MARIANA"),
    ],
)
def test_each_kind_does_its_damage(monkeypatch, kind, shows):
    monkeypatch.setattr(noise, "KINDS", {kind: noise.KINDS[kind]})
    references = damaged(1)
    assert any(map(shows, references))
    assert all(r.text.count("(") == r.text.count(")") for r in references)


def test_noise_depends_on_the_seed_and_not_on_the_position():
    (alone,) = noise.add_noise([CLEAN], 1, seed=3)
    assert list(noise.add_noise([labelled("{title Otro}"), CLEAN], 1, seed=3))[1] == alone
    assert list(noise.add_noise([CLEAN], 1, seed=4)) != [alone]
