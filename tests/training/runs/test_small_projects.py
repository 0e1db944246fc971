"""A project with too small a test split still gets a verdict, and is told what to expect."""

from dataclasses import replace

from tests.training.gold import approve, articles
from training.apps.runs import services
from training.apps.runs.outlook import outlook
from training.corpus.splits import Split
from training.neural import retraining, runs
from training.neural.plans import FINE_TUNING


def test_each_reference_is_judged_by_a_model_that_never_saw_it(
    team, run_jobs, monkeypatch, client_for
):
    monkeypatch.setattr(services, "FINE_TUNING", replace(FINE_TUNING, epochs=1))
    monkeypatch.setattr(retraining, "_FEWEST_REHEARSED", 32)
    train, seen = runs.train, []

    def noting(plan, data, *arguments, **options):
        seen.append({each.text for each in [*data.epoch(1), *data.validation]})
        return train(plan, data, *arguments, **options)

    monkeypatch.setattr(runs, "train", noting)
    taught = articles(22, Split.TRAIN)
    approve(team, [*taught, *articles(2, Split.TEST)])
    run = services.retrain(team.project, team.marta.user)
    run_jobs()
    run_jobs()
    run.refresh_from_db()
    result = team.marta.api.get(f"/api/v1/comparisons/{run.comparison_id}").json()["result"]
    assert (result["parts"], result["overall"]["references"]) == (4, 24)
    assert result["verdict"] != "too_few"
    # The candidate and three of the four parts' models.
    assert {sum(each.text in texts for texts in seen) for each in taught} == {4}
    page = client_for(team.marta.user).get(run.comparison.get_absolute_url())
    assert "By cross-validation on" in page.text


def test_the_page_says_beforehand_what_to_expect(team, client_for):
    def page():
        return client_for(team.marta.user).get(f"/projects/{team.project.pk}/model").text

    references = articles(25)
    approve(team, references[:5])
    assert "A verdict needs 20" in page()
    entries = approve(team, references[5:])
    assert "corrected only 0%" in page()
    assert "cross-validation" in page()
    team.project.entries.filter(pk__in=[each.pk for each in entries[:10]]).update(corrected=1)
    assert "corrected 40%" in page()
    assert "one reference in ten is kept apart" in outlook(team.project, 900, 900)[-1]
