import errno
import os
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest
from django.core.files.storage import default_storage, storages
from django.utils import timezone

from annotation.base.jobs.models import Job
from annotation.base.jobs.services import sweep
from refmine.segmenters import SHIPPED_MODEL
from refmine.segmenters.neural.card import read_card
from tests.training.gold import approve, articles, make_dataset
from tests.training.neural.made_up import tiny_encoder
from tests.web.processes import REFMINE, site_environment, wait_for
from training.apps.base import extra
from training.apps.registry.loading import folder_of, segmenter_of
from training.apps.registry.models import Version
from training.apps.runs.models import TrainingRun
from training.apps.runs.reporting import RunWatcher
from training.corpus.splits import Split
from training.neural import retraining


@pytest.fixture
def admin(site_admin, api_for):
    return api_for(site_admin)


@pytest.fixture
def launch(admin):
    def start(**options):
        body = {
            "dataset_ids": [make_dataset(articles(40)).pk],
            "architectures": ["compact"],
            "epochs": 2,
        }
        reply = admin.post("/api/v1/runs", body | options)
        assert reply.status_code == 202, reply.content
        return [TrainingRun.objects.get(pk=each["id"]) for each in reply.json()["results"]]

    return start


@pytest.fixture
def brief(monkeypatch):
    """Less rehearsal, where a test is not about what the model learns."""
    monkeypatch.setattr(retraining, "_FEWEST_REHEARSED", 8)


def report(api, run):
    return api.get(f"/api/v1/runs/{run.pk}").json()


def stored_files(settings):
    """The models and checkpoints in storage, and whatever is left in the workers' scratch folder."""
    names = {f"scratch/{path.name}" for path in Path(settings.DATA_DIR, "scratch").glob("*")}
    for folder in ("models", "checkpoints"):
        with suppress(FileNotFoundError):
            names |= {f"{folder}/{name}" for name in default_storage.listdir(folder)[1]}
    return names


def test_several_architectures_are_trained_registered_and_scored(
    launch, admin, run_jobs, site_admin, client_for, django_capture_on_commit_callbacks
):
    runs = launch(
        architectures=["word2vec-bilstm", "sliding-window-bilstm"], seed=7, name="Prueba ñ"
    )
    assert {run.job.queue for run in runs} == {"gpu"}
    with django_capture_on_commit_callbacks(execute=True):
        run_jobs()
    run_jobs()
    for run in runs:
        told = report(admin, run)
        assert [epoch["epoch"] for epoch in told["history"]] == [1, 2], told["job"]["error"]
        version = admin.get(f"/api/v1/models/{told['version_id']}").json()
        assert version["name"].startswith(f"prueba-n-{run.architecture}@")
        assert (version["seed"], version["status"], version["dataset_ids"]) == (
            7,
            "candidate",
            told["dataset_ids"],
        )
        assert version["scores"][0]["references"] == run.datasets.get().test_count
        # Loading checks the archive, so every operator that these networks export is allowed.
        assert segmenter_of(Version.objects.get(pk=version["id"])).name == version["name"]
    assert "n = " in client_for(site_admin).get(f"/models/runs/groups/{runs[0].group}").text
    assert admin.delete(f"/api/v1/datasets/{told['dataset_ids'][0]}").status_code == 400


def test_a_run_whose_worker_is_killed_resumes_on_another(
    launch, admin, start_worker, run_jobs, settings
):
    (run,) = launch(epochs=30)
    before, worker = stored_files(settings), start_worker("--queue=gpu")
    wait_for(lambda: TrainingRun.objects.exclude(checkpoint="").exists(), 240)
    worker.kill()
    worker.wait()
    done = report(admin, run)["history"]
    Job.objects.update(lease_expires_at=timezone.now())
    sweep()
    run_jobs()
    told = report(admin, run)
    assert told["job"]["status"] == "succeeded" and 0 < len(done) < 30
    assert told["history"][: len(done)] == done
    assert [epoch["epoch"] for epoch in told["history"]] == list(range(1, 31))
    assert f"Resumed from the checkpoint of epoch {len(done)}." in [
        line["text"] for line in told["log"]
    ]
    assert Version.objects.get(is_shipped=False).file.name in stored_files(settings) - before
    assert not list(Path(settings.DATA_DIR, "scratch").iterdir())


def test_a_cancelled_run_makes_no_model_and_can_be_deleted(
    launch, admin, run_jobs, monkeypatch, settings, django_capture_on_commit_callbacks
):
    (run,), before, epoch = launch(epochs=5), stored_files(settings), RunWatcher.epoch
    assert admin.delete(f"/api/v1/runs/{run.pk}").status_code == 400
    monkeypatch.setattr(
        RunWatcher,
        "epoch",
        lambda *given: (epoch(*given), admin.post(f"/api/v1/jobs/{run.job_id}/cancel")),
    )
    run_jobs()
    told = report(admin, run)
    assert (told["job"]["status"], len(told["history"]), told["version_id"]) == (
        "cancelled",
        1,
        None,
    )
    with django_capture_on_commit_callbacks(execute=True):
        assert admin.delete(f"/api/v1/runs/{run.pk}").status_code == 204
    assert stored_files(settings) == before


def test_a_full_disk_fails_the_run_with_its_cause_and_it_can_be_resumed(
    launch, admin, run_jobs, monkeypatch, settings
):
    backend = type(storages["default"])
    (run,), before, save = launch(), stored_files(settings), backend._save

    def fill_up(storage, name, content):
        name = save(storage, name, content)
        if name.startswith("models/"):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return name

    with monkeypatch.context() as patch:
        patch.setattr(backend, "_save", fill_up)
        run_jobs()
    told = report(admin, run)
    assert told["job"]["status"] == "failed" and "The disk is full" in told["job"]["error"]
    assert [name.split("/")[0] for name in stored_files(settings) - before] == ["checkpoints"]
    assert not Version.objects.filter(is_shipped=False).exists()

    admin.post(f"/api/v1/jobs/{run.job_id}/retry")
    run_jobs()
    assert report(admin, run)["history"] == told["history"]
    assert [name.split("/")[0] for name in stored_files(settings) - before] == ["models"]


def test_a_project_retrains_itself_after_enough_approvals(
    team, run_jobs, brief, django_capture_on_commit_callbacks
):
    team.marta.api.put(f"{team.marta.base}/model/automation", {"retrain_after": 3, "promote": True})
    some, started = articles(6, Split.TRAIN), []
    for reference in some[:4]:
        with django_capture_on_commit_callbacks(execute=True):
            approve(team, [reference])
        started.append(TrainingRun.objects.count())
    assert started == [0, 0, 1, 1]
    assert team.marta.post("model/retrain", 202)["id"] == TrainingRun.objects.get().pk
    run_jobs()
    run_jobs()

    run = TrainingRun.objects.get()
    assert (run.version.project, run.version.parent.is_shipped) == (team.project, True)
    assert (run.comparison.verdict, run.comparison.is_automatic, run.comparison.was_promoted) == (
        "too_few",
        True,
        False,
    )
    with folder_of(run.version) as folder:
        assert not run.is_validated
        assert read_card(folder)["calibration"] == read_card(SHIPPED_MODEL)["calibration"]
        assert (folder / "rehearsal.jsonl.gz").read_bytes() == (
            SHIPPED_MODEL / "rehearsal.jsonl.gz"
        ).read_bytes()


def test_retraining_needs_something_to_learn_from(team, run_jobs):
    assert "No reference has been approved" in team.marta.post("model/retrain", 400)["detail"]
    approve(team, articles(1, Split.TEST))
    team.marta.post("model/retrain", 202)
    run_jobs()
    assert "kept for validation and testing" in TrainingRun.objects.get().job.error


def test_without_the_train_extra_the_pages_and_the_api_say_what_to_install(
    team, site_admin, client_for, monkeypatch, settings
):
    settings.BROKER_URL = ""
    monkeypatch.setattr(extra, "has_extra", lambda: False)
    approve(team, articles(1))
    assert ".[train]" in team.marta.post("model/retrain", 400)["detail"]
    for path in (
        f"/projects/{team.project.pk}/model",
        "/models/runs/new",
        "/models/datasets/new/synthesis",
    ):
        assert ".[train]" in client_for(site_admin).get(path).text


def test_the_web_process_imports_no_torch(tmp_path):
    code = "import sys, django.urls as u; u.reverse('runs:list'); print({'torch', 'flair', 'onnx'} & set(sys.modules))"
    command = [*REFMINE, "manage", "shell", "-v0", "-c", code]
    ended = subprocess.run(command, env=site_environment(tmp_path), capture_output=True, text=True)
    assert ended.stdout.strip() == "set()", ended.stderr


def test_a_pretrained_encoder_is_trained_registered_and_served(launch, admin, run_jobs, tmp_path):
    encoder = tiny_encoder(tmp_path / "tiny-bert")
    (run,) = launch(architectures=["pretrained"], encoder=encoder, epochs=1)
    run_jobs()
    done = report(admin, run)
    assert (done["job"]["status"], done["encoder"]) == ("succeeded", encoder)
    version = Version.objects.get(pk=done["version_id"])
    assert (version.architecture_name, version.can_be_retrained) == ("Pretrained encoder", False)
    assert len(segmenter_of(version).segment(["Vera, A. (1999). El río."])) == 1
    body = {"dataset_ids": done["dataset_ids"], "architectures": ["pretrained"]}
    assert admin.post("/api/v1/runs", body).status_code == 400
