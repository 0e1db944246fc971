import io

import pytest

from refmine.errors import InputError
from refmine.reading import Split, read_references

ONE = "Mora, P. (2001). Ríos del sur. Lima: Andina."
TWO = "Soto, L. (1999). Lagos del norte. Quito: Sierra."


def read(text, split=Split.AUTO):
    problems = []
    stream = io.BytesIO(text.encode())
    references = list(read_references(stream, "f", split=split, report=problems.append))
    return references, [str(problem) for problem in problems]


def texts(text, split=Split.AUTO):
    return [reference.text for reference in read(text, split)[0]]


def wrapped(text, indent=""):
    return text.replace(" del ", f" del\n{indent}")


@pytest.mark.parametrize(
    "layout",
    [
        f"{ONE}\n{TWO}",
        f"\n {ONE} \n\n\n{TWO}\n",
        f"Referencias bibliográficas\n\n{ONE}\n{TWO}",
        f"{wrapped(ONE)}\n\n{wrapped(TWO)}",
        f"{wrapped(ONE, '    ')}\n{wrapped(TWO, '    ')}",
    ],
)
def test_the_layout_of_a_list_is_found(layout):
    assert texts(layout) == [ONE, TWO]


@pytest.mark.parametrize("number", ["{}. ", "[{}] ", "{})\t"])
def test_numbered_entries_are_joined(number):
    entries = [number.format(1) + ONE, number.format(2) + TWO]
    assert texts("\n".join(map(wrapped, entries))) == entries


def test_a_stray_blank_line_does_not_join_whole_references():
    assert texts(f"{ONE}\n{TWO}\n\n{ONE}\n{TWO}\nSin fecha.") == [ONE, TWO, ONE, TWO, "Sin fecha."]


def test_lines_are_never_joined_or_dropped_when_asked_for():
    assert texts("References\n1. a\n  b\n\n2. c\u2028d", Split.LINES) == [
        "References",
        "1. a",
        "b",
        "2. c\u2028d",
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("x" * 5001, "the reference has 5,001 characters; the limit is 5,000"),
        ("x" * 2_500_000, "the reference has over 1,000,000 characters; the limit is 5,000"),
        ("a\0b", "the line holds binary data"),
    ],
    ids=["long", "huge", "binary"],
)
def test_a_bad_line_is_reported_and_the_others_kept(line, cause):
    references, problems = read(f"{ONE}\n{line}\n{TWO}", Split.LINES)
    assert [reference.text for reference in references] == [ONE, TWO]
    assert problems == [f"f, line 2: {cause}"]


@pytest.mark.parametrize(
    ("text", "cause"), [("", "is empty"), ("\ufeff \n", "holds no references")]
)
def test_a_file_with_nothing_in_it_is_refused(text, cause):
    with pytest.raises(InputError, match=f"f: the file {cause}"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        '{"text": "Ríos", "spans": [{"label": "title", "start": 0, "end": 4}]}',
        "<dataset><sequence><title>Ríos</title></sequence></dataset>",
    ],
)
def test_labelled_files_are_told_by_content(text):
    assert read(text)[0][0].value("title") == "Ríos"


@pytest.mark.parametrize("text", ["[1] Mora", "<http://a.org> Ríos", "{Mora} Ríos", "<i>Ríos</i>"])
def test_a_reference_that_starts_like_markup_is_text(text):
    assert texts(text) == [text]
