"""The package as users get it: built from the last commit, with no extra, run elsewhere."""

import json
import subprocess
import sys
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect

from tests.web import processes
from tests.web.browser import sign_in
from tests.web.people import PASSWORD
from training.neural.plans import ARCHITECTURES, THESIS_ARCHITECTURES

pytestmark = pytest.mark.skipif(
    not (processes.ROOT / ".git").exists(), reason="installs from git, and this is no checkout"
)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The programs of a new environment. pip builds the same wheel that a release would."""
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
    pip = [sys.executable, "-m", "pip", "--python", folder / "bin" / "python"]
    subprocess.run(
        [*pip, "install", "-q", "--no-compile", f"git+file://{processes.ROOT}"], check=True
    )
    return folder / "bin"


def run(installed, *arguments, text=""):
    command = [installed / "refmine", *arguments]
    return subprocess.run(command, input=text, cwd=installed, capture_output=True, text=True)


def test_it_parses_without_torch(installed):
    assert not list(installed.parent.glob("lib/*/site-packages/torch"))
    parsed = run(installed, "parse", "-", text="Vera, L. (2015). El puerto. Aula, 12(2), 33-58.")
    assert json.loads(parsed.stdout)["csl"]["page"] == "33-58"


def test_help_lists_every_command_and_training_names_the_extra(installed):
    assert "evaluate" in run(installed, "--help").stdout
    refused = run(installed, "train", "gold.jsonl", "--out", "model")
    assert (refused.returncode, "train extra" in refused.stderr) == (1, True)


def test_it_serves_pages_styles_and_translations(installed, serve, monkeypatch):
    monkeypatch.chdir(installed)
    monkeypatch.setattr(processes, "REFMINE", (installed / "refmine",))
    server = serve()
    assert "password" in urlopen(server.setup_link).read().decode()
    assert urlopen(f"{server.url.rstrip('/')}/static/css/tokens.css").status == 200
    assert "Copiado" in urlopen(f"{server.url.rstrip('/')}/translations/es.js").read().decode()


def test_a_new_sites_dashboards_rank_every_architecture(
    installed, serve, monkeypatch, page, check_accessibility
):
    monkeypatch.chdir(installed)
    monkeypatch.setattr(processes, "REFMINE", (installed / "refmine",))
    server = serve(REFMINE_FIRST_COMPARISON="1")
    server.manage("shell", "-c", f"User.objects.create_superuser('root', '', '{PASSWORD}')")
    sign_in(page, server.url, "root")
    page.get_by_role("link", name="Dashboards").click()
    expect(page.locator(".working")).to_be_visible()
    expect(page.locator(".figures dd").nth(1)).to_have_text("8", timeout=300_000)
    expect(page.locator("#answers")).to_contain_text("Among the thesis’s seven")
    expect(page.get_by_text("may have seen these styles")).to_be_visible()
    check_accessibility(page)
    page.get_by_role("link", name="Tables, heat maps and charts").click()
    for tab, group in (("By language", "Spanish"), ("By style", "ABNT")):
        page.get_by_role("link", name=tab).click()
        for name in THESIS_ARCHITECTURES:
            expect(page.locator("table thead").first).to_contain_text(ARCHITECTURES[name])
        cells = page.get_by_role("row", name=group).get_by_role("link")
        expect(cells).to_have_count(8)
        assert len(set(cells.all_inner_texts())) > 4
    cells.last.click()
    expect(page.get_by_role("main")).to_contain_text("ABNT")
    expect(page.get_by_role("main").locator("mark").first).to_be_visible()
