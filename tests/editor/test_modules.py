"""The editor's modules that need no page, tested by Node's own runner in js/."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from annotation.workspace.editor.keys import LABEL_KEYS
from refmine.reference import Label

SUITES = sorted(Path(__file__).parent.glob("js/*.test.js"))


@pytest.mark.parametrize("suite", SUITES, ids=lambda path: path.name)
def test_the_module_passes_its_tests(suite):
    if not shutil.which("node") and not os.environ.get("CI"):
        pytest.skip("Node 20.10 or later is needed")
    finished = subprocess.run(
        ["node", "--experimental-detect-module", "--no-warnings", suite],
        env=os.environ | {"LABEL_KEYS": json.dumps(LABEL_KEYS)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert finished.returncode == 0, finished.stdout + finished.stderr


def test_every_label_has_a_key_of_its_own():
    assert set(LABEL_KEYS) == set(Label)
    assert len(set(LABEL_KEYS.values())) == len(Label)
