"""What can be told from the Dockerfile and docker-compose.yml without running them."""

import re
import tomllib

import pytest

from tests.deployment.compose import SECRETS, example_variables, read_services
from tests.web.processes import ROOT

FILLED_IN = dict.fromkeys(SECRETS, "secret")


@pytest.mark.parametrize("secret", SECRETS)
def test_no_secret_has_a_default(secret):
    with pytest.raises(AssertionError, match=secret):
        read_services(FILLED_IN | {secret: example_variables()[secret]})


def test_every_service_is_checked_and_only_the_web_is_published():
    services = read_services(FILLED_IN)
    assert all(service["healthcheck"]["test"] for service in services.values())
    assert {name: each["ports"] for name, each in services.items() if "ports" in each} == {
        "web": ["127.0.0.1:8000:8000"]
    }


def test_the_gpu_worker_is_the_tested_trainer_with_a_device():
    services = read_services(FILLED_IN)
    gpu, trainer = services["gpu-worker"], services["trainer"]
    assert gpu["profiles"] == ["gpu"]
    assert {name for name in gpu if gpu[name] != trainer.get(name)} == {
        "profiles",
        "deploy",
        "command",
    }
    assert gpu["command"] == [*trainer["command"][:-1], "--device=cuda"]


def test_the_image_is_not_roots_and_is_sent_all_that_the_wheel_needs():
    assert re.findall(r"(?m)^USER (\S+)", (ROOT / "Dockerfile").read_text()) == ["10001"]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    needed = {"pyproject.toml", "hatch_build.py", project["project"]["readme"]}
    needed |= {*project["project"]["license-files"]}
    needed |= {*project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]}
    assert set(re.findall(r"(?m)^!(\S+)", (ROOT / ".dockerignore").read_text())) == needed
