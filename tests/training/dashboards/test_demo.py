import sys

import pytest

from annotation.base.jobs.models import Job
from annotation.base.jobs.runner import claim, execute, run_waiting_jobs
from annotation.base.jobs.services import enqueue
from annotation.demo import create_demo
from refmine.reference import check_spans
from tests.web.projects import make_project
from training.apps.dashboards import tasks
from training.apps.dashboards.demo import filling
from training.apps.dashboards.demo.corpus import demo_references
from training.apps.evaluations.models import Evaluation
from training.apps.evaluations.scoring import NOISE_LEVELS, family_of
from training.apps.runs.models import TrainingRun


@pytest.fixture(autouse=True)
def small_demo(monkeypatch, settings):
    monkeypatch.setattr(filling, "SIZE", 200)
    settings.DEMO_TRAINING = True


def test_the_demos_gold_is_made_without_a_model_in_many_styles_and_languages():
    references = list(demo_references(200))
    for reference in references:
        check_spans(reference.text, reference.spans)
        assert reference.spans and reference.confidence is None
    assert {each.language for each in references} == {"es", "pt", "en", "fr"}
    assert len({family_of(each.style) for each in references}) == 9


def test_jobs_fill_the_dashboards_without_the_train_extra(monkeypatch, site_admin, client_for):
    monkeypatch.setattr(filling, "has_extra", lambda: False)
    for name in (
        "torch",
        "flair",
        "langdetect",
        "pycld2",
        "sklearn",
    ):
        monkeypatch.setitem(sys.modules, name, None)
    create_demo()
    assert not Evaluation.objects.exists()
    assert "under way" in client_for(site_admin).get("/dashboards").text
    run_waiting_jobs("cpu")
    assert list(Job.objects.exclude(status="succeeded").values_list("kind", "error")) == []
    found = {each.version.kind: each for each in Evaluation.objects.all()}
    assert found["neural"].f1 > found["flux"].f1 > 0.5
    assert found["flux"].noise_results.count() == len(NOISE_LEVELS)
    assert "are synthetic" in client_for(site_admin).get(found["flux"].get_absolute_url()).text


def test_with_the_extra_small_runs_are_started_once(db):
    pytest.importorskip("flair")
    project = make_project()
    for _ in range(2):
        enqueue(tasks.fill_demo.bind(project_id=project.pk))
    for _ in range(2):
        execute(claim("cpu"))
    assert sorted(TrainingRun.objects.values_list("architecture", flat=True)) == [
        "bilstm",
        "crf",
        "transformer",
    ]
    assert (project.datasets.count(), Job.objects.filter(kind="evaluate").count()) == (1, 2)
