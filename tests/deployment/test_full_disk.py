"""A disk that is really full: a tiny one, which only the worker sees."""

import shutil
import subprocess

import pytest

from annotation.base.jobs.services import retry
from tests.training.gold import articles, make_dataset
from tests.web.processes import REFMINE, wait_for_job
from training.apps.registry.models import Version
from training.apps.runs.services import start_comparison

MOUNT = 'mount -t tmpfs -o size=16k tiny "$0" && exec "$@"'


@pytest.fixture
def tiny_disk(settings):
    """A prefix for a command, which then finds the models' folder on 16 kB."""
    if settings.STORAGES["default"]["BACKEND"].startswith("annotation."):
        pytest.skip("files are in the database")
    (folder := settings.MEDIA_ROOT / "models").mkdir(parents=True, exist_ok=True)
    prefix = ("unshare", "--map-root-user", "--mount", "sh", "-c", MOUNT, str(folder))
    if not shutil.which("unshare") or subprocess.run([*prefix, "true"]).returncode:
        pytest.skip("this system lets no process mount a disk of its own")
    return prefix


def test_the_disk_full_while_a_model_is_written(tiny_disk, start_worker, run_jobs):
    (run,) = start_comparison(["compact"], [make_dataset(articles(40))], epochs=1)
    worker = start_worker("--queue=gpu", program=(*tiny_disk, *REFMINE, "manage", "worker"))
    job = wait_for_job(run.job, seconds=240)
    assert (job.status, job.error[:16]) == ("failed", "The disk is full")
    assert not Version.objects.filter(is_shipped=False).exists()
    worker.kill()
    worker.wait()

    assert retry(job)
    run_jobs()
    run.refresh_from_db()
    assert (run.job.status, len(run.history)) == ("succeeded", 1)
    assert list(Version.objects.filter(is_shipped=False)) == [run.version]
