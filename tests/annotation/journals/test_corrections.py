"""A person's decision on a link is about the name that they saw."""

import pytest

from annotation.core.references.models import Entry
from annotation.core.references.recording import rebuild
from tests.annotation.journals.test_links import decide, journals

OTHER = "Cuadernos de Hidrología Andina"


def most_cited(linked):
    report = linked.ana.get("journals/report")
    return {row["journal"]["id"]: row["references"] for row in report["journals"]}


@pytest.mark.parametrize("route", ["record", "text"])
def test_correcting_the_name_ends_the_decision_and_links_again(linked, run_jobs, route):
    decide(linked, 0, "4")
    entry = linked.entries[0]
    new_text = entry.text.replace("Huellas del Sur", OTHER)
    edit = {"record": {"container-title": OTHER}} if route == "record" else {}
    if route == "text":
        linked.rita.change(entry, "text", text=new_text)
        start = new_text.index(OTHER)
        edit = {"spans": [{"label": "container-title", "start": start, "end": start + len(OTHER)}]}
    linked.rita.save(entry, "approve", **edit)
    assert "4" not in most_cited(linked)
    run_jobs()
    assert (journals(linked)[0], most_cited(linked)["6"]) == ("6", 2)


def test_correcting_the_year_keeps_the_decision_and_moves_it_in_the_report(linked, run_jobs):
    decide(linked, 0, "4")
    linked.rita.save(linked.entries[0], "approve", record={"issued": {"date-parts": [[1999]]}})
    run_jobs()
    assert journals(linked, year=1999) == ["4"]


def test_linking_again_ends_a_decision_whose_name_has_changed_in_any_other_way(linked):
    decide(linked, 0, "4")
    changed = Entry.objects.filter(pk=linked.entries[0].pk)
    changed.update(corrections={"container-title": OTHER})
    rebuild(changed)
    linked.link_again()
    link = linked.ana.get(f"journals/links/{linked.entries[0].pk}")
    assert (link["journal"]["id"], link["decided_by"]) == ("6", None)
