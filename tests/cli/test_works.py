import json
import subprocess
import sys

from lxml import html

from tests.works.invented import item

LISTED = [
    "Paz, C., & Ríos, L. (2016). Redes de riego y poder local en la sierra norte. Cuadernos de Hidrología Andina, 12(3), 45-67.",
    "Vega, J. (2009). Lectura rural </script><b>. Lima: Siglo.",
    "Paz C, Rios L. Redes de riego y poder local en la sierra norte. Cuad Hidrol Andin. 2016;12:45-67.",
]


def run(*arguments):
    command = [sys.executable, "-m", "refmine", "works", *map(str, arguments), "--split", "lines"]
    return subprocess.run(command, input="\n".join(LISTED), capture_output=True, encoding="utf-8")


def test_group_numbers_each_reference_and_a_bad_file_stops_nothing(tmp_path):
    result = run("group", tmp_path / "none.txt", "-")
    found = list(map(json.loads, result.stdout.splitlines()))
    assert (result.returncode, "no such file" in result.stderr) == (1, True)
    assert [(each["text"], each["cluster"]) for each in found] == list(
        zip(LISTED, (1, 2, 1), strict=True)
    )
    assert found[0]["merged"]["container-title"] == "Cuadernos de Hidrología Andina"


def test_match_gives_a_record_or_null(tmp_path):
    (path := tmp_path / "c.json").write_text(json.dumps([item(DOI="10.1000/a1")]))
    found = map(json.loads, run("match", "-", "--catalogue", path).stdout.splitlines())
    assert [each["match"] and each["csl"]["DOI"] for each in found] == [
        "10.1000/a1",
        None,
        "10.1000/a1",
    ]


def test_the_report_is_one_file_in_the_language_asked_for(tmp_path):
    out = tmp_path / "r.html"
    result = run(
        "report", "-", "--out", out, "--year", 2020, "--language", "es", "--exports", tmp_path
    )
    assert (result.returncode, result.stderr) == (0, "")
    page = html.fromstring(out.read_text("utf-8"))
    assert [each.text_content().strip() for each in page.iter("dd")] == [
        "1",
        "3",
        "2",
        "4",
        "66,7%",
        "0%",
    ]
    assert all(url.startswith(("#", "data:")) for url in page.xpath("//@href|//@src"))
    assert json.loads(page.get_element_by_id("data").text)["references"]["2"][0] == LISTED[1]
    assert (tmp_path / "works.csv").read_text("utf-8-sig").startswith("Obra,DOI,Documentos")
