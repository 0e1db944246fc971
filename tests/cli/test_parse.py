import json
import os
import pty
import subprocess
import sys
from contextlib import suppress

import pytest

from refmine.cli import _parse_progress
from refmine.parsing import BATCH_SIZE

COMMAND = [sys.executable, "-m", "refmine", "parse"]
ARTICLE = "Mora, P. (2001). Los ríos del sur. Revista de Aguas, 12(3), 145-60."
DITTO = "———. (2003). Lagos."


def run(*arguments, stdin=""):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", timeout=60)


def parsed(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.fixture
def long_file(tmp_path):
    """Three batches, of which the second and third start with a ditto."""
    lines = [f"Soto, L. (1999). Río {number}." for number in range(BATCH_SIZE - 2)]
    path = tmp_path / "long.txt"
    path.write_text("\n".join([*lines, ARTICLE, *[DITTO] * (BATCH_SIZE + 2)]), encoding="utf-8")
    return path


def test_standard_input_gives_json_lines():
    result = run("-", stdin=ARTICLE)
    [reference] = parsed(result)
    assert (result.returncode, result.stderr) == (0, "")
    assert list(reference) == ["text", "spans", "confidence", "language", "csl", "source"]
    assert reference["csl"]["author"] == [{"family": "Mora", "given": "P."}]


def test_bad_files_and_lines_are_reported_and_the_rest_is_parsed(tmp_path):
    files = {"empty": "", "binary": "\0\1\2\3", "a": f"{'x' * 5001}\n{ARTICLE}", "b": DITTO}
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    (tmp_path / "bare").mkdir()
    result = run(*(tmp_path / name for name in ["missing", "bare", *files]), "--format", "csl")
    first, second = json.loads(result.stdout)
    assert "author" in first
    assert "author" not in second, "a ditto does not reach into the file before"
    assert result.returncode == 1
    assert result.stderr.replace(str(tmp_path), "").splitlines() == [
        "refmine: /missing: no such file",
        "refmine: /bare: the folder holds no files",
        "refmine: /empty: the file is empty",
        "refmine: /binary: this is a binary file, not text",
        "refmine: /a, line 1: the reference has 5,001 characters; the limit is 5,000",
    ]


def test_an_unknown_format_is_a_usage_error():
    result = run("-", "--format", "pdf")
    assert result.returncode == 2
    assert "'pdf' is not one of" in result.stderr


def test_a_missing_model_is_one_message_even_from_workers(long_file):
    result = run(long_file, "--model", "nowhere", "--jobs", 2)
    assert (result.returncode, result.stdout) == (1, "")
    assert "nowhere" in result.stderr
    assert "Traceback" not in result.stderr


def test_several_processes_give_the_output_of_one(long_file):
    one, two = run(long_file), run(long_file, "--jobs", 2)
    assert one.stdout == two.stdout
    families = [reference["csl"]["author"][0]["family"] for reference in parsed(two)]
    assert families[BATCH_SIZE - 2 :] == ["Mora"] * (BATCH_SIZE + 3)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_ends_the_run_quietly(long_file, jobs):
    command = [*COMMAND, long_file, "--jobs", jobs, "--quiet"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_terminal_gets_a_coloured_table():
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""}
    subprocess.run(
        [*COMMAND, "-"], input=ARTICLE.encode(), stdout=terminal, env=environment, check=True
    )
    os.close(terminal)
    output = b""
    with suppress(OSError):
        while chunk := os.read(screen, 4096):
            output += chunk
    os.close(screen)
    assert "\x1b[32mLos ríos del sur\x1b[0m" in output.decode()


def test_progress_appears_on_standard_error_once_a_run_is_long(monkeypatch, capsys, long_file):
    monkeypatch.setattr(_parse_progress, "monotonic", iter([0, 1, 4]).__next__)
    with _parse_progress.Progress(shown=True) as progress, long_file.open("rb") as stream:
        progress.follow("long.txt", stream)
        progress.advance(1000)
        stream.read()
        progress.advance(1000)
    assert capsys.readouterr() == ("", "2,000 references, 500 a second, 100% of long.txt\n")
