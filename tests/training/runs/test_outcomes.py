"""What a retraining leaves behind. A ready model stands in for the training itself."""

import io
import sys
from types import SimpleNamespace

import pytest

from refmine.segmenters import archives
from tests.segmenters.variants import blind_to, zipped
from tests.training.gold import approve, articles
from training.apps.runs import outcomes, services
from training.apps.runs.models import TrainingRun
from training.corpus.splits import Split


@pytest.fixture
def retrain(team, run_jobs, monkeypatch, tmp_path):
    archives.unpack(io.BytesIO(zipped(blind_to())), "m.zip", folder := tmp_path)

    def execute(attempt, training):
        start.trainings += 1
        outcomes.finish(attempt, training, folder)

    def start(user=team.marta.user):
        run = services.retrain(team.project, user)
        run_jobs()
        return TrainingRun.objects.get(pk=run.pk)

    start.trainings = 0
    stand_in = SimpleNamespace(execute=execute)
    monkeypatch.setitem(sys.modules, "training.apps.runs.execution", stand_in)
    approve(team, articles(3, Split.TRAIN))
    return start


def test_with_nothing_new_no_twin_is_registered(team, retrain, client_for):
    first, second = retrain(), retrain()
    assert (second.version, second.job.status, retrain.trainings) == (first.version, "succeeded", 1)
    assert "nothing new to learn" in client_for(team.marta.user).get(second.get_absolute_url()).text
    approve(team, articles(1, Split.TEST))
    assert (retrain().version, retrain.trainings) == (first.version, 2)
    assert team.project.versions.count() == 1


@pytest.mark.parametrize("by_hand", [True, False])
def test_only_an_automatic_retraining_may_be_promoted_unseen(team, retrain, by_hand):
    services.automate(team.project, promote=True)
    assert retrain(team.marta.user if by_hand else None).comparison.is_automatic is not by_hand


def test_only_a_finished_retraining_resets_the_count_of_new_approvals(team, retrain):
    run = services.retrain(team.project, team.marta.user)
    team.marta.api.post(f"/api/v1/jobs/{run.job_id}/cancel")
    assert services.new_approvals(team.project) == 3
    services.automate(team.project, retrain_after=2)
    assert TrainingRun.objects.count() == 1
    retrain()
    assert services.new_approvals(team.project) == 0
