import json
import subprocess
import sys

from tests.annotation.proofing.paper import LISTED, pdf


def run(*arguments, stdin=""):
    command = [sys.executable, "-m", "refmine", "check", *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", timeout=120)


def test_each_finding_has_its_text_and_place_and_a_bad_file_stops_nothing(tmp_path):
    (path := tmp_path / "floods.pdf").write_bytes(pdf())
    result = run(tmp_path / "none.pdf", path, "--format", "jsonl")
    assert (result.returncode, "no such file" in result.stderr) == (1, True)
    findings = [json.loads(line) for line in result.stdout.splitlines()]
    assert [(each["kind"], each["text"], each["source"]["page"]) for each in findings[:3]] == [
        ("incomplete", LISTED[4], 1),
        ("uncited", LISTED[5], 1),
        ("no-entry", "Lemaître (2001)", 1),
    ]


def test_a_bare_list_gives_a_line_for_each_fault_and_nothing_else():
    result = run("-", stdin="\n".join(LISTED))
    line = f"standard input, line 5, reference 5: an article with no volume or pages: {LISTED[4]}\n"
    assert (result.returncode, result.stdout, result.stderr) == (0, line, "")
