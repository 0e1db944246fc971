"""The test set that comes with refmine, and the job that scores its models on it."""

from collections import Counter

import pytest

from annotation.base.jobs.models import Job, Urgency
from training.apps.evaluations import first_comparison
from training.corpus.splits import Split, split_of
from training.corpus.styles import family
from training.experiments import shipped_test_set


def test_it_has_eight_styles_in_four_languages_of_works_that_no_recipe_teaches():
    references = shipped_test_set.read_test_set()
    cells = Counter((family(each.style), each.language) for each in references)
    assert (len(cells), set(cells.values())) == (32, {75})
    assert {split_of(each) for each in references} == {Split.VALIDATION}


@pytest.fixture
def start(settings, monkeypatch, db):
    settings.FIRST_COMPARISON = True
    few = shipped_test_set.read_test_set()[::200]
    monkeypatch.setattr(shipped_test_set, "read_test_set", lambda: few)
    return first_comparison.start_first_comparison


def test_the_job_is_queued_once_and_the_page_says_what_is_coming(start, run_jobs, team, client_for):
    start()
    start()
    assert Job.objects.get().urgency == Urgency.SLOW
    manager = client_for(team.marta.user)
    assert "Still to come: Compact BiLSTM · refmine #" in manager.get("/dashboards").text
    run_jobs()
    start()
    assert Job.objects.get().status == "succeeded"
    page = manager.get("/dashboards", headers={"Accept-Language": "es"}).text
    assert ("Conjunto de prueba sintético" in page, "Faltan:" in page) == (True, False)

    dataset = first_comparison.shipped_dataset()
    assert dataset.evaluations.count() == 8
    assert "0.9612" in manager.get(f"/dashboards/{dataset.pk}").text
    assert team.marta.api.delete(f"/api/v1/datasets/{dataset.pk}").status_code == 400
    assert client_for(team.ana.user).get(f"/dashboards/{dataset.pk}").status_code == 404
