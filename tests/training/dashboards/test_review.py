from dataclasses import replace

from annotation.core.references.entries import as_reference
from annotation.core.references.totals import totals_of
from refmine.records.work_keys import work_of
from tests.web.projects import add_references
from training.apps.datasets.contents import read_references
from training.corpus.splits import Split, split_of


def send(team, evaluation, positions, expect=200):
    body = {"project_id": team.project.pk, "positions": positions}
    response = team.marta.api.post(f"/api/v1/evaluations/{evaluation.pk}/review", body)
    assert response.status_code == expect, response.content
    return response.json()


def test_references_reach_the_reviewers_once_with_their_gold_labels(scored, team):
    assert send(team, scored.careless, [0, 1]) == {"added": 2, "reopened": 0, "waiting": 0}
    assert send(team, scored.careful, [1, 0]) == {"added": 0, "reopened": 0, "waiting": 2}
    entries = list(team.project.entries.order_by("place"))
    gold = read_references(scored.dataset, Split.TEST)[:2]
    assert [as_reference(entry).spans for entry in entries] == [each.spans for each in gold]
    assert team.rita.next(mode="review")[0] in [entry.pk for entry in entries]
    assert team.project.documents.count() == 1


def test_correcting_the_title_leaves_the_reference_in_its_split(scored, team):
    send(team, scored.careless, [44])
    entry = team.project.entries.get()
    team.rita.save(entry, "approve", spans=[{"label": "title", "start": 0, "end": 4}])
    entry.refresh_from_db()
    corrected = as_reference(entry)
    assert split_of(corrected) == Split.TEST != split_of(replace(corrected, work=None))


def test_the_projects_own_approved_reference_is_reopened_and_not_copied(scored, team):
    gold = read_references(scored.dataset, Split.TEST)[44]
    (entry,) = add_references(team.project, [replace(gold, work=None)])
    team.rita.save(entry, "approve")
    assert send(team, scored.careless, [44]) == {"added": 0, "reopened": 1, "waiting": 0}
    entry, totals = team.project.entries.get(), totals_of(team.project)
    assert (entry.work, totals.approved, totals.to_review) == (work_of(gold), 0, 1)
    assert team.rita.next(mode="review") == [entry.pk]


def test_a_noisy_cell_sends_the_references_without_the_noise(scored, team, client_for):
    url = f"/dashboards/evaluations/{scored.careful.pk}/review?noise=100"
    client_for(team.marta.user).post(url, {"project": team.project.pk, "all": ""})
    sent = set(team.project.entries.values_list("text", flat=True))
    assert len(sent) == (~scored.careful.noise_results.get(level=100).tally.whole).sum() > 0
    assert sent <= {each.text for each in read_references(scored.dataset, Split.TEST)}


def test_a_bad_selection_sends_nothing(scored, team, client_for):
    assert "not in this test set" in send(team, scored.careless, [0, 45], 400)["detail"]
    url = f"/dashboards/evaluations/{scored.careless.pk}/review"
    page = client_for(team.marta.user).post(url, {"project": team.project.pk}, follow=True)
    assert "Select between 1 and 500" in page.text
    assert not team.project.entries.exists()
