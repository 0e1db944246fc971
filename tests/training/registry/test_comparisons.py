from dataclasses import replace

import pytest

from annotation.base.segmenting import get_segmenter
from refmine.metrics.tally import Tally
from refmine.reference import Label
from tests.segmenters.variants import register_blind
from tests.training.gold import approve, article, articles, make_dataset
from training.apps.registry.deployments import promote
from training.apps.registry.shipped import shipped_version
from training.apps.registry.verdicts import judge
from training.corpus.splits import Split

GOLD = [article(n, "es" if n < 90 else "pt") for n in range(100)]


def tally(wrong, gold):
    return Tally.of(
        (each, replace(each, spans=each.spans[n in wrong :])) for n, each in enumerate(gold)
    )


@pytest.mark.parametrize(
    ("candidate_errs", "current_errs", "size", "verdict"),
    [
        (range(0), range(30), 100, "better"),
        (range(1), range(2), 100, "no_worse"),
        (range(5), range(5), 100, "no_worse"),
        (range(3), range(2), 100, "worse"),
        (range(92, 100), range(40), 100, "worse_in_a_language"),
        ([99], range(40), 100, "better"),
        ([90], range(40), 91, "better"),
        (range(0), range(19), 19, "too_few"),
    ],
)
def test_the_verdict_follows_the_paired_bootstrap(candidate_errs, current_errs, size, verdict):
    result = judge(tally(candidate_errs, GOLD[:size]), tally(current_errs, GOLD[:size]))
    assert result["verdict"] == verdict
    assert (result["overall"]["low"] is None) == (verdict == "too_few")


@pytest.fixture
def compare(team, run_jobs):
    def run(candidate, dataset=None, meanwhile=lambda: None):
        body = {"candidate_id": candidate.pk, "project_id": team.project.pk, "is_automatic": True}
        reply = team.marta.api.post(
            "/api/v1/comparisons", body | {"dataset_id": dataset and dataset.pk}
        )
        meanwhile()
        run_jobs()
        return team.marta.api.get(f"/api/v1/comparisons/{reply.json()['id']}").json()

    return run


def test_automatic_promotion_refuses_the_worse_model_and_takes_the_better(team, compare):
    dataset, worse = (
        make_dataset(articles(24, Split.TEST), team.project),
        register_blind(team.project),
    )
    refused = compare(worse, dataset)
    assert (refused["result"]["verdict"], refused["was_promoted"]) == ("worse", False)
    assert get_segmenter(team.project.pk).name == shipped_version().name

    promote(team.project, worse, None)
    taken = compare(shipped_version(), dataset)
    assert (taken["result"]["verdict"], taken["was_promoted"]) == ("better", True)
    assert taken["result"]["overall"]["gain"] == -refused["result"]["overall"]["gain"]
    assert get_segmenter(team.project.pk).name == shipped_version().name
    assert team.marta.get("model")["history"][0]["is_automatic"]


def test_automatic_promotion_does_not_overrule_a_choice_made_meanwhile(team, compare):
    dataset, chosen = (
        make_dataset(articles(24, Split.TEST), team.project),
        register_blind(team.project, Label.PAGE),
    )
    promote(team.project, register_blind(team.project), None)
    comparison = compare(shipped_version(), dataset, lambda: promote(team.project, chosen, None))
    assert (comparison["result"]["verdict"], comparison["was_promoted"]) == ("better", False)
    assert get_segmenter(team.project.pk).name == chosen.name


def test_a_project_without_test_references_is_told_so(team, compare, client_for):
    approve(team, articles(2, Split.TRAIN))
    comparison = compare(register_blind(team.project))
    assert (comparison["result"]["verdict"], comparison["was_promoted"]) == ("too_few", False)
    page = client_for(team.marta.user).get(f"/models/comparisons/{comparison['id']}").text
    assert "Test references: 0. A verdict needs 20" in page and "Promote anyway" in page
