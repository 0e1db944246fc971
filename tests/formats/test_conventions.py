import pytest
from hypothesis import given
from hypothesis import strategies as st

from refmine.conventions import normalise
from refmine.conventions.alignment import Aligner, unexplained
from refmine.reference import Label, Span, check_spans


def fields(label, text):
    spans = normalise(text, [Span(Label(label), 0, len(text))])
    return "; ".join(f"{span.label}={text[span.start : span.end]}" for span in spans)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("29(4),", "volume=29; issue=4"),
        ("vol. 19, no 4,", "volume=19; issue=4"),
        ("No. 31.", "issue=31"),
        ("No 29, Vol. 4,", "issue=29; volume=4"),
        ("5.Jg/Heft 3,", "volume=5; issue=3"),
        ("14 (2/3)", "volume=14; issue=2/3"),
        ("24 Suppl 2:", "volume=24; issue=Suppl 2"),
        ("2009;108(2):", "year=2009; volume=108; issue=2"),
        ("285(1):293–344,", "volume=285; issue=1; page=293–344"),
        ("VII,", "volume=VII"),
        ("t. V", "volume=V"),
        ("2 vols.", "note=2 vols"),
    ],
)
def test_a_volume_is_split_into_its_parts(text, expected):
    assert fields("volume", text) == expected


@pytest.mark.parametrize(
    ("label", "text", "expected"),
    [
        ("page", "(pp. 54-67).", "page=54-67"),
        ("page", "S181-90.", "page=S181-90"),
        ("page", "171 p.", "note=171 p"),
        ("title", "“Is it hard?”,", "title=Is it hard?"),
        ("title", "“Fado” and the radio.", "title=“Fado” and the radio"),
        ("title", "Ice loss (1950-1990).", "title=Ice loss (1950-1990)"),
        ("container-title", "In: Staat und Wandel.", "container-title=Staat und Wandel"),
        ("container-title", "In Vitro Biology,", "container-title=In Vitro Biology"),
        ("container-title", "En busca del agua.", "container-title=En busca del agua"),
        ("editor", "In L. Pardo (Ed.),", "editor=L. Pardo"),
        ("editor", "ed. by Ed Marsh,", "editor=Ed Marsh"),
        ("author", "Pardo, L. (Org.).", "editor=Pardo, L"),
        ("author", "Moss ME, Arden ED.", "author=Moss ME, Arden ED"),
        ("author", "———.", "author=———"),
        ("url", "Retrieved from <http://example.org/a/>.", "url=http://example.org/a/"),
        ("url", "https://doi.org/10.1/x.", "doi=https://doi.org/10.1/x"),
        ("doi", "doi: 10.1/x(2).", "doi=10.1/x(2)"),
        ("isbn", "e-ISSN: 1234-5679.", "issn=1234-5679"),
        ("note", "Accessed May 29, 2013.", "accessed=May 29, 2013"),
        ("note", "Available from:", ""),
        ("genre", "Technical Report TR-91-7,", "genre=Technical Report; identifier=TR-91-7"),
    ],
)
def test_punctuation_and_markers_are_trimmed(label, text, expected):
    assert fields(label, text) == expected


@given(st.sampled_from(Label), st.text('aV1 .,;()[]“”"-pvoln:', min_size=1, max_size=30))
def test_normalised_spans_are_always_valid(label, text):
    check_spans(text, normalise(text, [Span(label, 0, len(text))]))


def test_values_are_found_whatever_their_case_accents_and_spacing():
    text = "PEÑA, M. El año 1998? Aula 1998, 19: 8. Lima."
    aligner = Aligner(text)
    values = {"author": "Pena M", "title": "El ano 1998?", "year": "1998", "volume": "19"}
    spans = [aligner.place(Label(label), value) for label, value in values.items()]
    assert [(span.start, text[span.start : span.end]) for span in spans] == [
        (0, "PEÑA, M"),
        (9, "El año 1998?"),
        (27, "1998"),
        (33, "19"),
    ]
    assert aligner.place(Label.PAGE, "9") is None
    assert [text[start:end] for start, end in unexplained(text, spans)] == ["Aula", "8. Lima"]
