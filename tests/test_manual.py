"""The manual's links lead somewhere, and what it lists is what the code has."""

import os
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import refmine.cli

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PACKAGES = ("refmine", "annotation", "training", "frontend")


def read(path):
    return path.read_text(encoding="utf-8")


def prose(page):
    return re.sub(r"^```.*?^```", "", read(page), flags=re.DOTALL | re.MULTILINE)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links():
    for page in PAGES:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
            path, _, anchor = link.partition("#")
            yield page, (page.parent / path).resolve() if path else page, anchor


def sources(*folders, suffixes=(".py",)):
    found = (path for folder in folders for path in (ROOT / folder).rglob("*"))
    return [path for path in found if path.suffix in suffixes]


def public_surface():
    return read(ROOT / "docs/api-clients.md").partition("## The public surface")[2]


def test_every_link_and_anchor_resolves():
    broken = [
        (page.name, target.name, anchor)
        for page, target, anchor in links()
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_links_to_every_page():
    linked = {target for page, target, _ in links() if page == PAGES[0]}
    assert {page.resolve() for page in PAGES[1:]} <= linked


def test_every_page_that_the_source_names_exists():
    files = sources(*PACKAGES, "benchmarks", "recipes", suffixes=(".py", ".js", ".html", ".toml"))
    files += [ROOT / name for name in (".env.example", "Dockerfile", "docker-compose.yml")]
    named = {page for file in files for page in re.findall(r"\bdocs/[\w/-]+\.md", read(file))}
    assert named
    assert [page for page in named if not (ROOT / page).exists()] == []


def test_the_settings_page_lists_the_variables_that_the_code_reads():
    used = {
        name for file in sources(*PACKAGES) for name in re.findall(r'"(REFMINE_\w+)"', read(file))
    }
    listed = re.findall(r"`(REFMINE_\w*[A-Z])`", read(ROOT / "docs/reference/settings.md"))
    assert set(listed) == used


def test_the_public_surface_lists_every_command():
    modules = [module.name for module in pkgutil.iter_modules(refmine.cli.__path__)]
    assert [
        name for name in modules if name[0] != "_" and f"`{name}`" not in public_surface()
    ] == []


def test_every_public_python_name_can_be_imported():
    rows = re.findall(r"^\| `(refmine[\w.]*)` \| (.+) \|$", public_surface(), flags=re.MULTILINE)
    assert rows
    for module, names in rows:
        for name in re.findall(r"`(\w+)`", names):
            assert hasattr(import_module(module), name), (module, name)


@pytest.mark.parametrize("name", ["editor", "bibliometrician"])
def test_a_walk_throughs_commands_run_as_written(name, tmp_path):
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    (script,) = re.findall(r"```sh\n(.*?)```", read(ROOT / f"docs/walk-throughs/{name}.md"), re.S)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": path}, "text": True}
    ended = subprocess.run(["sh", "-ec", script], capture_output=True, **options)
    assert ended.returncode == 0, ended.stderr
    if name == "editor":
        assert "Linares" in ended.stdout and "no publisher" in ended.stdout
        assert read(tmp_path / "deposit.xml").count("<citation ") == 7
    else:
        assert "Revista de Aguas" in read(tmp_path / "report.html")
