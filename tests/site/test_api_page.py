"""What a newcomer to the API reads first: its page, and the manual's worked example."""

import json
import os
import re
import subprocess
import sys

from annotation.core.accounts.services import create_token
from tests.site.test_routes import schema
from tests.web.processes import ROOT, wait_for


def test_every_operation_has_a_summary_of_its_own_and_parsing_comes_first():
    paths = schema()["paths"]
    assert (next(iter(paths)), schema()["tags"][0]["name"]) == ("/api/v1/parse", "parse")
    for path, operations in paths.items():
        summaries = [operation["summary"] for operation in operations.values()]
        assert all(3 < len(summary) <= 100 for summary in summaries), path
        assert len(set(summaries)) == len(summaries), path


def test_the_manuals_worked_example_runs(live_server, ana, run_jobs, tmp_path):
    manual = (ROOT / "docs/integrating.md").read_text()
    example = manual.partition("## From upload to corrected export")[2]
    (tmp_path / "example.py").write_text(re.search(r"```python\n(.*?)```", example, re.DOTALL)[1])
    env = os.environ | {"SITE": live_server.url, "TOKEN": create_token(ana, "example")[1]}
    with subprocess.Popen([sys.executable, "example.py"], cwd=tmp_path, env=env) as script:
        wait_for(lambda: run_jobs() or script.poll() is not None, 120, 0.2)
    assert script.returncode == 0
    book, article = json.loads((tmp_path / "ojs-1042.json").read_text())
    assert (book["publisher"], article["volume"]) == ("Siglo del Sur Editores", "12")
