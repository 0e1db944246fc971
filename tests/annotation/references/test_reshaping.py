from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.core.references import spans
from refmine.reference import check_spans
from tests.web.projects import add_references, book, labelled, values

TWO = f"{book(1).text} Salas, P. (2004). El aula. Quito: Páramo."


def texts(team):
    return [reference["text"] for reference in team.ana.get("references")["results"]]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("Vega J. Lectra. 2019", "Vega J. Lectura. 2019", ["Vega J", "Lectura", "2019"]),
        ("ega J. Lectur. 201", "Vega J. Lectura. 2019", ["Vega J", "Lectura", "2019"]),
        ("Vega J. Lectura. 2019", "😀 Vega J.\r\nLectura. 2019.", ["Vega J", "Lectura", "2019"]),
        ("Vega J. Lectura. 2019", "Vega J. 2019", ["Vega J", "2019"]),
        ("Vega J. Lec- tura. 2019", "Vega J. Lectura. 2019", ["Vega J", "Lectura", "2019"]),
        ("王明. 乡村教育. 2019", "王明. 中国乡村教育. 2019", ["王明", "乡村教育", "2019"]),
        ("كمال. قراءة. 2019", "كمال. قرا\u0301ءة. 2019", ["كمال", "قرا\u0301ءة", "2019"]),
    ],
)
def test_spans_follow_their_text_through_an_edit(old, new, expected):
    reference = labelled(
        old, **dict(zip(["author", "title", "year"], old.split(". "), strict=True))
    )
    moved = spans.carried(spans.stored(reference.spans), old, new)
    assert [new[start:end] for _label, start, end, _confidence in moved] == expected


@given(*[st.text("ab1 .é😀", min_size=1, max_size=20)] * 2, st.sets(st.integers(0, 20)))
def test_carried_spans_are_always_valid(old, new, cuts):
    cuts = sorted(cut for cut in cuts if cut <= len(old))
    before = [["title", start, end, None] for start, end in pairwise(cuts)]
    check_spans(new, spans.loaded(spans.carried(before, old, new)))


def test_fixed_text_keeps_its_labels_is_found_and_can_be_restored(team):
    [entry] = add_references(team.project, [book()])
    fixed = team.ana.change(entry, "text", text=entry.text.replace("rural", "andina"))["reference"]
    assert values(fixed)["title"] == "Lectura andina 0"
    assert (team.ana.listed(search="andina"), team.ana.listed(search="rural")) == ([entry.pk], [])
    restored = team.ana.change(entry, "restore", revision=fixed["history"][-1]["id"])["reference"]
    assert (restored["text"], values(restored)["title"]) == (entry.text, "Lectura rural 0")
    assert [each["action"] for each in restored["history"]] == ["restore", "text", "predict"]


def test_a_reviewer_restores_an_annotators_reading_of_an_approved_reference(team):
    [entry] = add_references(team.project, [book()])
    accepted = team.ana.save(entry, "accept")
    team.rita.save(entry, "approve", spans=[])
    revision = accepted["history"][0]["id"]
    team.ana.change(entry, "restore", 403, revision=revision)
    restored = team.rita.change(entry, "restore", revision=revision)["reference"]
    assert (restored["status"], values(restored)) == ("approved", values(accepted))


def test_halves_keep_their_place_and_are_segmented_afresh(team):
    entry, _last = add_references(team.project, [TWO, book(2)])
    request = {"at": TWO.index("Salas"), "version": team.ana.open(entry)["version"], "save_id": "s"}
    reply, repeated = (team.ana.change(entry, "split", **request) for _ in range(2))
    assert values(reply["created"])["year"] == "2004"
    assert repeated["created"]["id"] == reply["created"]["id"] == reply["reference"]["next_id"]
    assert reply["counts"]["total"] == repeated["counts"]["total"] == 3
    team.ana.change(entry, "split", at=8)
    assert [text[:6] for text in texts(team)] == ["Vega, ", "(2019)", "Salas,", "Vega, "]
    assert reply["created"]["id"] not in team.beto.next(count=5)


def test_a_persons_labels_survive_a_split_and_a_merge(team):
    [entry] = add_references(team.project, [TWO])
    at = TWO.index("Salas")
    own = [{"label": "note", "start": 0, "end": 4}, {"label": "series", "start": at, "end": at + 5}]
    team.ana.save(entry, "accept", spans=own)
    reply = team.ana.change(entry, "split", at=at)
    assert values(reply["created"]) == {"series": "Salas"}
    assert reply["reference"]["status"] == "pending"
    team.ana.post(f"references/{reply['created']['id']}/comments", 201, text="¿Es otra?")
    merged = team.ana.change(entry, "merge")
    assert values(merged["reference"]) == {"note": "Vega", "series": "Salas"}
    assert (texts(team), merged["counts"]["total"]) == ([TWO], 1)
    assert merged["reference"]["comments"][0]["text"] == "¿Es otra?"


def test_restoring_across_a_split_does_not_double_the_other_half(team):
    [entry] = add_references(team.project, [TWO])
    first = team.ana.change(entry, "split", at=TWO.index("Salas"))["reference"]
    restored = team.ana.change(entry, "restore", revision=first["history"][-1]["id"])
    assert restored["reference"]["text"] == book(1).text


def test_a_merge_takes_neither_anothers_work_nor_another_documents_entry(team):
    first, second = add_references(team.project, [book(1), book(2)])
    add_references(team.project, [book(3)])
    team.ana.change(second, "merge", 400)
    team.beto.save(second, "accept")
    team.ana.change(first, "merge", 400)
    assert team.rita.change(first, "merge")["removed_id"] == second.pk


@pytest.mark.parametrize("at", [0, len(TWO), 5_000])
def test_a_split_needs_text_on_both_sides(team, at):
    [entry] = add_references(team.project, [TWO])
    team.ana.change(entry, "split", 400, at=at)
