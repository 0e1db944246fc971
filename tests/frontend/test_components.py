import re
from pathlib import Path

import frontend
from frontend.labels import LABEL_NAMES
from frontend.records import record_rows
from frontend.templatetags.ui import confidence, reference_spans
from refmine.reference import Label, Span

FRONTEND = Path(frontend.__file__).parent


def test_every_label_has_a_name_and_a_hue_of_its_own():
    tokens = (FRONTEND / "static" / "css" / "tokens.css").read_text()
    hues = dict(re.findall(r'\[data-label="([\w-]+)"\] \{ --hue: (\d+)', tokens))
    assert set(hues) == set(LABEL_NAMES) == set(Label)
    assert len(set(hues.values())) == len(Label)


def test_no_template_needs_an_exception_to_the_content_security_policy():
    inline = re.compile(r"<style|\s(?:style|on[a-z]+|hx-on[\w:-]*)=|<script(?![^>]*\s(?:src=))")
    # The report of works is one file to keep or send, which the site never shows as a page.
    templates = set((FRONTEND / "templates").rglob("*.html")) - {
        FRONTEND / "templates/works/file.html"
    }
    assert [path.name for path in templates if inline.search(path.read_text())] == []


def test_only_a_doubtful_span_is_marked_so():
    spans = [Span(Label.AUTHOR, 0, 4, 0.99), Span(Label.YEAR, 5, 9, 0.4), Span(Label.NOTE, 10, 11)]
    html = reference_spans("Vega 2019 x", spans)
    assert re.findall(r'doubtful" data-label="(\w+)"', html) == ["year"]


def test_confidence_is_never_rounded_up():
    for value, percent in [(0.999, 99), (0.57, 57), (0.0, 0)]:
        assert f">{percent}% confidence<" in confidence(value)


def test_a_record_reads_in_order_and_hides_no_variable():
    item = {
        "id": "x",
        "type": "book",
        "PMID": "123",
        "issued": {"date-parts": [[2012, 7], [2012, 12]]},
        "author": [
            {"family": "Silva", "non-dropping-particle": "da", "suffix": "Neto", "given": "Rui"},
            {"literal": "Instituto del Sur"},
        ],
    }
    assert [(row.name, row.names or row.text) for row in record_rows(item)] == [
        ("Author", [("da Silva Neto", "Rui"), ("Instituto del Sur", "")]),
        ("Date", "2012-07 – 2012-12"),
        ("PMID", "123"),
    ]
