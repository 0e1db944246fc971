import gzip
import json
from random import Random

import pytest
from typer.testing import CliRunner

from refmine.cli.train import app
from refmine.documents.notes.tagger import Tagger, best_tags
from refmine.errors import InputError
from training.corpus.compose.pools import Pools
from training.notes.examples import linked_books
from training.notes.recipe import read_recipe
from training.notes.writing import NoteWriter

RECORDS = [
    {"type": "book", "title": f"Historia de los puertos del {place}", "author": [{"family": place, "given": "Ana"}]}
    for place in ("Norte", "Caribe", "Pacífico")
]  # fmt: skip


def test_written_notes_mark_whole_citations_and_leave_no_slot():
    pools = Pools()
    pools.add_records(RECORDS)
    writer, chance = NoteWriter(pools, [], ["The rains came late in that year."]), Random(1)
    notes = [writer.note(chance) for _ in range(1500)]
    for text, citations in notes:
        edges = [edge for citation in citations for edge in citation]
        assert edges == sorted(edges) and not set(text) & set("¶¬≈")
        assert all(text[start:end].strip() for start, end in citations)
    assert {0, 1, 2, 3} <= {len(note.citations) for note in notes}


def test_a_real_note_with_an_unmarked_citation_is_left_out(tmp_path):
    lines = [
        "-DOCSTART-/o",
        "1/o ./o Cfr/o ./o Paz/b-r ,/i-r Vene/i-r -/i-r",
        "zia/i-r ,/i-r p/i-r ./i-r 3/i-r ./e-r",
        "2/o ./o Roa/b-r ,/i-r Mar/i-r ;/e-r Gil/o ,/o p/o ./o 4/o",
        "3/o ./o Fine/o",
    ]
    text = "\n\n".join(line.replace(" ", "\n").replace("/", " x x ") for line in lines)
    (path := tmp_path / "notes.gz").write_bytes(gzip.compress(text.encode()))
    assert list(linked_books(path)) == [("Cfr. Paz, Venezia, p. 3.", ((5, 24),))]


def test_a_citation_never_goes_on_without_having_begun():
    assert best_tags([[0, -9, -9], [-5, -2, 0], [-5, -5, 0]]) == [0, 1, 2]


def test_a_recipe_trains_a_tagger_that_is_served_without_torch(tmp_path):
    (tmp_path / "records.json").write_text(json.dumps(RECORDS))
    (recipe := tmp_path / "notes.toml").write_text(
        'architecture = "notes"\nepochs = 2\nwritten = 500\n'
        '[[source]]\nkind = "records"\npath = "records.json"\ncredit = "Invented"\n'
    )
    result = CliRunner().invoke(app, [str(recipe), "--out", str(tmp_path / "out")])
    assert result.exit_code == 0, result.output
    text = "Ana Norte, Historia de los puertos del Caribe, Madrid, 1999, p. 12."
    assert sum(end - start for start, end in Tagger(tmp_path / "out").stretches(text)) > 40
    assert "Invented" in (tmp_path / "out" / "README.md").read_text()


def test_a_recipe_with_an_unknown_setting_is_refused(tmp_path):
    (recipe := tmp_path / "notes.toml").write_text('architecture = "notes"\nepoch = 2\n')
    with pytest.raises(InputError, match="epoch"):
        read_recipe(recipe)
