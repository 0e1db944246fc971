import os

import pytest
from django.utils import timezone

from annotation.base.jobs.attempts import lease_end
from annotation.base.jobs.releases import this_release
from annotation.operations import devices
from annotation.operations.models import Worker
from tests.web.processes import run_refmine


@pytest.fixture
def with_driver(monkeypatch):
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", "0")
    monkeypatch.setattr(devices.ctypes, "CDLL", lambda name: None)
    return lambda trial: monkeypatch.setattr(devices, "_TRIAL", trial)


def test_a_worker_that_must_have_a_gpu_does_not_start_without_one(tmp_path):
    ended = run_refmine(
        tmp_path, "manage", "worker", "--queue=gpu", "--device=cuda", CUDA_VISIBLE_DEVICES=""
    )
    assert (ended.returncode, "needs a GPU" in ended.stderr) == (1, True)


def test_a_gpu_that_works_is_named_and_left_to_torch(with_driver):
    with_driver("print('Tesla T4')")
    assert devices.choose_device("cuda") == ("Tesla T4", "")
    assert os.environ["CUDA_VISIBLE_DEVICES"] == "0"


def test_a_gpu_that_torch_has_no_code_for_is_hidden_from_it_loudly(with_driver, caplog):
    with_driver("raise RuntimeError('no kernel image is available')")
    device = devices.choose_device("auto", expects_gpu=False)
    assert device == ("CPU", "RuntimeError: no kernel image is available")
    assert ("NO GPU" in caplog.text, os.environ["CUDA_VISIBLE_DEVICES"]) == (True, "")


def test_operations_marks_workers_without_their_gpu_or_of_another_release(
    site_admin, client_for, api_for
):
    now = timezone.now()
    alive = {"concurrency": 1, "started_at": now, "seen_at": now, "expected_by": lease_end()}
    Worker.objects.create(name="a:1", queues=["cpu"], version="0.1.0", **alive)
    lacking = {"device": "CPU", "device_problem": "no NVIDIA driver is installed"}
    Worker.objects.create(name="b:1", queues=["gpu"], version=this_release(), **lacking, **alive)
    page = client_for(site_admin).get("/operations").text
    assert "Another release: takes no job" in page
    assert "No GPU: trains on the CPU" in page
    queues = api_for(site_admin).get("/api/v1/operations").json()["queues"]
    assert [queue["workers"] for queue in queues] == [0, 1]
