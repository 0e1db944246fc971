from dataclasses import replace

import pytest

from annotation.core.references import order, sources
from annotation.core.references.selectors import Filters
from annotation.core.references.streams import filtered_references
from tests.web.projects import add_references, book


def box(page, y, width=400, x=50):
    return {"page": page, "x": x, "y": y, "width": width, "height": 11}


def exported(team, **filters):
    return list(filtered_references(team.project, Filters(**filters)))


def test_a_source_survives_a_split_and_a_merge(team):
    first, second = book(1).text, book(2).text
    printed = {"page": 7, "last_page": 8, "boxes": [box(7, 700), box(8, 60)]}
    source = {"name": "tesis.pdf", "position": 1, **printed}
    two = replace(book(), text=f"{first} {second}", source=source)
    ibid = replace(book(4), source={"position": 3, "page": 8}, refers_to=2)
    entry, *_rest = add_references(team.project, [two, book(3), ibid], "tesis.pdf")
    assert exported(team)[0].source == source

    team.ana.change(entry, "split", at=len(first))
    head, tail, _third, last = exported(team)
    assert head.source == {"name": "tesis.pdf", "position": 1, "page": 7, "boxes": [box(7, 700)]}
    assert tail.source == {"name": "tesis.pdf", "position": 2, "page": 8, "boxes": [box(8, 60)]}
    assert (last.source["position"], last.refers_to) == (4, 3)

    team.ana.change(entry, "merge")
    assert exported(team)[0].source == source
    team.ana.change(entry, "merge")
    assert exported(team)[1].refers_to == 1


def test_a_filtered_export_keeps_the_positions_of_the_whole_list(team):
    entries = add_references(team.project, [book(number) for number in range(5)])
    team.marta.change(entries[0], "merge")
    team.rita.save(entries[3], "approve")
    assert [each.source["position"] for each in exported(team, status="approved")] == [3]


def test_room_is_made_anywhere_without_changing_the_order(team):
    ibid = replace(book(2), refers_to=1)
    first, second = add_references(team.project, [book(1), ibid])
    free = order.room_after(first.document_id, None, 1_500)
    first.refresh_from_db(), second.refresh_from_db()
    assert free == sorted(set(free))
    assert free[-1] < first.place == second.refers_to < second.place


@pytest.mark.parametrize(
    ("source", "share", "head", "tail"),
    [
        (None, 0.5, None, None),
        ({"paragraph": 4}, 0.5, {"paragraph": 4}, {"paragraph": 4}),
        ({"line": 4, "last_line": 6}, 0.7, {"line": 4, "last_line": 5}, {"line": 6}),
        (
            {"page": 1, "boxes": [box(1, 9)]},
            0.25,
            {"page": 1, "boxes": [box(1, 9, 100)]},
            {"page": 1, "boxes": [box(1, 9, 300, 150)]},
        ),
        ({"page": 1, "boxes": "?"}, 0.5, {"page": 1, "boxes": "?"}, {"page": 1, "boxes": "?"}),
    ],
)
def test_a_source_is_cut_where_its_text_is(source, share, head, tail):
    assert sources.cut(source, share) == (head, tail)
