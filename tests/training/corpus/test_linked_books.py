import gzip
from random import Random

import pytest

from refmine.errors import InputError
from refmine.reference import Label, check_spans
from tests.records.marked import marked
from training.corpus.habits import with_habit
from training.corpus.linked_books import read_linked_books


def corpus(*references):
    lines = []
    for fields in references:
        tokens = [(word, field) for field, value in fields for word in value.split()]
        extents = ["b-r", *["i-r"] * (len(tokens) - 2), "e-r"]
        lines += [f"{w} {f} i-secondary {e}" for (w, f), e in zip(tokens, extents, strict=True)]
    return "\r".join(lines).encode()


def test_its_labels_become_ours_and_implausible_references_are_left_out(tmp_path):
    book = [
        ("author", "A . Rossi ,"),
        ("title", "Le isole , 2 voll .,"),
        ("publicationplace", "Roma"),
    ]
    book += [("year", "1950 , "), ("pagination", "p . 12 .")]
    path = tmp_path / "corpus.txt.gz"
    path.write_bytes(gzip.compress(corpus(book, [("pagination", "p . 3"), ("author", "Neri")])))
    (found,) = read_linked_books(path)
    assert found.text == "A. Rossi, Le isole, 2 voll., Roma 1950, p. 12."
    assert [(label, found.text[start:end]) for label, start, end, _ in found.spans] == [
        *[("author", "A. Rossi"), ("title", "Le isole"), ("location", "Roma")],
        *[("year", "1950"), ("page", "12")],
    ]


def test_a_cut_archive_is_refused_by_name(tmp_path):
    (path := tmp_path / "cut.gz").write_bytes(gzip.compress(b"word " * 99)[:-9])
    with pytest.raises(InputError, match=r"cut\.gz"):
        list(read_linked_books(path))


def test_habits_change_the_text_and_keep_the_titles():
    plain = marked(
        "{author Paz, L. and Soto, R}. ({year 2001}). {title Ríos}. {container-title Aguas}."
    )
    changed = [with_habit(plain, Random(seed)) for seed in range(40)]
    for reference in changed:
        check_spans(reference.text, reference.spans)
        assert reference.value(Label.TITLE) == "Ríos"
    for sign in ("<a href", "L.andSoto", "Aguas. "):
        assert any(sign in reference.text for reference in changed)
