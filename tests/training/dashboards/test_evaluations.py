import pytest

from annotation.base.jobs.attempts import Interrupted
from annotation.base.jobs.models import Job
from annotation.base.jobs.runner import claim
from annotation.base.jobs.services import cancel
from refmine.metrics.bootstrap import compare
from tests.web.projects import book
from training.apps.datasets.services import create_dataset
from training.apps.evaluations import services as evaluations
from training.apps.evaluations.scoring import NOISE_LEVELS, family_of
from training.apps.registry.shipped import shipped_version
from training.corpus.splits import Split, split_of


def test_scores_follow_from_the_errors_that_the_model_made(scored, team):
    shown = team.marta.api.get(f"/api/v1/evaluations/{scored.careless.pk}").json()
    assert (shown["references"], shown["f1"], shown["whole"]) == (45, 130 / 135, 40 / 45)
    assert shown["f1_low"] < shown["f1"] < shown["f1_high"]
    styles = {
        name: (row["references"], row["f1"]) for name, row in shown["summary"]["styles"].items()
    }
    assert styles == {"apa": (40, 1), "abnt": (5, 2 / 3)}
    assert shown["summary"]["confusion"]["title"] == {"title": 120, "container-title": 15}
    assert compare(scored.careful.tally, scored.careless.tally).value == pytest.approx(5 / 135)


def test_accuracy_falls_as_noise_rises(scored):
    results = list(scored.careful.noise_results.all())
    assert [each.level for each in results] == list(NOISE_LEVELS)
    assert 1 == results[0].f1 > results[2].f1 > results[4].f1


def test_a_second_request_reuses_the_job_and_then_the_result(scored, team, run_jobs):
    body = {"model_id": shipped_version().pk, "dataset_id": scored.dataset.pk}
    first, second = (team.marta.api.post("/api/v1/evaluations", body) for _ in range(2))
    assert (first.status_code, first.json()["evaluation"]) == (202, None)
    assert first.json()["job"]["id"] == second.json()["job"]["id"]
    assert Job.objects.get(pk=first.json()["job"]["id"]).queue == "cpu"
    run_jobs()
    done = team.marta.api.post("/api/v1/evaluations", body)
    assert (done.status_code, done.json()["job"]) == (200, None)
    assert team.marta.api.get("/api/v1/evaluations", body).json()["results"] == [
        done.json()["evaluation"]
    ]


def test_another_attempt_does_only_what_is_missing(scored, run_jobs):
    kept = scored.careful.noise_results.get(level=25).pk
    scored.careful.noise_results.filter(level=100).delete()
    job = evaluations.request(scored.careful.version, scored.dataset)
    run_jobs()
    job.refresh_from_db()
    assert (job.done, job.total, job.result) == (45, 45, {"evaluation_id": scored.careful.pk})
    assert scored.careful.noise_results.count() == len(NOISE_LEVELS)
    assert scored.careful.noise_results.get(level=25).pk == kept


def test_a_cancelled_job_stores_nothing(scored):
    version = shipped_version()
    job = evaluations.request(version, scored.dataset)
    run = claim("cpu")
    cancel(job)
    with pytest.raises(Interrupted):
        evaluations.ensure(run, version, scored.dataset)
    assert evaluations.find(version, scored.dataset) is None


def test_a_dataset_without_test_references_is_refused_with_the_reason(team, client_for):
    gold = [each for each in map(book, range(9)) if split_of(each) != Split.TEST]
    dataset = create_dataset("Sin prueba", gold, project=team.project)
    body = {"model_id": shipped_version().pk, "dataset_id": dataset.pk}
    refused = team.marta.api.post("/api/v1/evaluations", body)
    assert (refused.status_code, refused.json()["detail"]) == (
        400,
        "This dataset has no test references.",
    )
    assert (
        "has no test references"
        in client_for(team.marta.user).get(f"/dashboards/{dataset.pk}").text
    )


def test_a_failed_evaluation_is_shown_with_its_cause(scored, team, client_for, run_jobs):
    scored.dataset.file.storage.delete(scored.dataset.file.name)
    client, url = client_for(team.marta.user), f"/dashboards/{scored.dataset.pk}"
    client.post(f"{url}/evaluate", {"model": shipped_version().pk})
    run_jobs()
    page = client.get(url).text
    assert "could not be evaluated" in page and "missing or damaged" in page


@pytest.mark.parametrize(
    ("style", "family"),
    [
        ("APA7", "apa"),
        ("ISO 690", "iso690"),
        ("redalyc-mla", "mla"),
        ("nature", "other"),
        ("", None),
    ],
)
def test_a_style_as_typed_has_a_family(style, family):
    assert family_of(style) == family
