from zipfile import ZipFile

import pytest
from lxml import etree
from typer.testing import CliRunner

from refmine.cli.parse import app

ARTICLE = "Mora, P. (2001). Los ríos del sur. Revista de Aguas, 12(3), 145-60."
BOOK = "Vega, J. (2019). Lectura rural. Lima: Siglo del Sur."


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # The command tunes the collector for a process of its own.
    monkeypatch.setattr("gc.freeze", lambda: None)
    monkeypatch.setattr("gc.set_threshold", lambda threshold: None)
    (tmp_path / "uno.txt").write_text(f"{BOOK}\n{ARTICLE}\n", encoding="utf-8")
    (tmp_path / "dos.csv").write_text(f'folio,referencia\n7,"{ARTICLE}"\n', encoding="utf-8")
    return lambda line: CliRunner().invoke(app, line.split())


def test_a_style_gives_a_sorted_list(run):
    assert run("uno.txt --style abnt").stdout.splitlines() == [
        "MORA, P. Los ríos del sur. Revista de Aguas, v. 12, n. 3, p. 145–160, 2001.",
        "VEGA, J. Lectura rural. Lima: Siglo del Sur, 2019.",
    ]


def test_each_document_gets_a_file_and_no_input_is_replaced(run, tmp_path):
    before = (tmp_path / "dos.csv").read_bytes()
    assert run("uno.txt dos.csv --format csv --each-document .").exit_code == 0
    assert (tmp_path / "dos.csv").read_bytes() == before
    assert ",7,dos.csv,1," in (tmp_path / "dos-2.csv").read_text(encoding="utf-8")
    assert run("uno.txt dos.csv --format ris --each-document out/all.zip").stdout == ""
    archive = ZipFile(tmp_path / "out/all.zip")
    assert {name: archive.read(name).count(b"TY  -") for name in archive.namelist()} == {
        "uno.ris": 2,
        "dos.ris": 1,
    }


def test_a_doi_makes_a_deposit_and_a_missing_depositor_is_only_a_warning(run):
    result = run("uno.txt --format crossref --citing-doi 10.1234/uno")
    assert etree.fromstring(result.stdout_bytes).findtext(".//{*}doi") == "10.1234/uno"
    assert result.exit_code == 0 and "warning: put the depositor's name" in result.stderr


@pytest.mark.parametrize(
    "options",
    [
        "--style nonesuch",
        "--style apa --format ris",
        "--citing-doi 10.1234/a",
        "--format crossref --citing-doi x",
    ],
)
def test_wrong_options_are_refused_before_any_parsing(run, options):
    assert run(f"missing.txt {options}").exit_code == 2
