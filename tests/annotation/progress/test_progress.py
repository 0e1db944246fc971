from datetime import timedelta

import pytest
from django.db.models import F

from annotation.core.references.models import Activity
from tests.web.projects import add_references, book, labelled


def test_progress_counts_work_pace_and_corrections(team):
    entries = add_references(team.project, [book(number) for number in range(9)])
    untitled = [span for span in team.ana.open(entries[0])["spans"] if span["label"] != "title"]
    for index, seconds in enumerate([0, 60, 60, 60, 1_000, 60, 60]):
        Activity.objects.update(last_at=F("last_at") - timedelta(seconds=seconds))
        team.ana.save(entries[index], "accept", **{"spans": untitled} if index < 2 else {})
    team.rita.save(entries[0], "approve")
    progress = team.rita.get("progress")
    assert (progress["done"], progress["left"], progress["to_review"]) == (7, 2, 6)
    assert (progress["checked"], progress["right_as_predicted"]) == (7, 5)
    assert progress["corrected"] == [{"label": "title", "count": 2}]
    assert progress["days"][-1]["count"] == 8
    ana, rita = progress["people"]
    assert (ana["annotated"], rita["reviewed"], rita["per_hour"]) == (7, 1, None)
    assert ana["per_hour"] == pytest.approx(60, abs=5)
    assert team.ana.get("progress")["people"] == [ana]


def test_agreement_is_that_of_the_blind_readings_whatever_happens_later(team):
    team.configure(double_share=100)
    [entry] = add_references(
        team.project, [labelled("Vega Lectura", author="Vega", title="Lectura")]
    )
    assert team.rita.get("agreement") == {"overall": None, "pairs": []}
    spans = team.ana.save(entry, "accept")["spans"]
    team.beto.save(entry, "accept", spans=[spans[0], {**spans[1], "label": "note"}])
    team.beto.save(entry, "accept", spans=spans)
    [pair] = team.rita.get("agreement")["pairs"]
    assert [user["name"] for user in pair["users"]] == ["ana", "beto"]
    # One token of two agrees, where chance would give a quarter.
    assert (pair["span_f1"], pair["kappa"]) == (0.5, pytest.approx(1 / 3))
    assert {each["label"]: each["span_f1"] for each in pair["fields"]} == {
        "author": 1,
        "title": 0,
        "note": 0,
    }
