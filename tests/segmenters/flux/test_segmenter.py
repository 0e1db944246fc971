import io
import json
from random import Random
from statistics import fmean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import flux_cim
from refmine.errors import InputError, ModelError, RefmineError
from refmine.reading.flux_catalogues import read_catalogues
from refmine.reference import check_spans
from refmine.segmenters import segmenter_from_bytes
from refmine.segmenters.flux import FluxSegmenter, build_base
from tests.segmenters.automata.examples import fields
from tests.segmenters.flux.catalogue import APA, records
from tests.shared_data import shared

BASE = build_base(records())
FLUX = FluxSegmenter(BASE)


@pytest.mark.parametrize(
    ("text", "authors", "page"),
    [
        (APA, "Soto, L., & Quiroga, P", "145-160"),
        (
            "SOTO, Luis. Riego en los oasis: un censo. Revista de Aguas, v. 12, n. 3, p. 145-160, 2001.",
            "SOTO, Luis",
            "145-160",
        ),
        (
            "L. Soto, “Riego en los oasis: un censo”, Revista de Aguas 2001;12(3):145-60.",
            "L. Soto",
            "145-60",
        ),
    ],
)
def test_one_base_reads_any_style_without_markers_or_outer_punctuation(text, authors, page):
    assert dict(fields(FLUX.segment([text])[0])) == {
        "author": authors,
        "title": "Riego en los oasis: un censo",
        "container-title": "Revista de Aguas",
        "year": "2001",
        "volume": "12",
        "issue": "3",
        "page": page,
    }


def test_numbering_and_addresses_are_known_by_their_form():
    found = fields(FLUX.segment([f"[12] {APA} https://doi.org/10.1000/x1."])[0])
    assert (found[0], found[-1]) == (("number", "12"), ("doi", "https://doi.org/10.1000/x1"))


def test_readings_differ_and_start_with_the_best():
    readings = FLUX.readings(APA, 3)
    assert readings[0] == FLUX.segment([APA])[0]
    assert len({tuple(fields(reading)) for reading in readings}) == 3
    assert readings[0].confidence > readings[1].confidence >= readings[2].confidence


def test_confidence_is_lower_for_a_reference_unlike_the_catalogue():
    like, unlike, blank = FLUX.segment([APA, "Okafor, Tides, Harbour notes, Leith, 7.", " "])
    assert like.confidence > 2 * unlike.confidence > 0 == blank.confidence


@given(st.lists(st.text(max_size=40) | st.text('aB1 .,()-"p¿?', max_size=40), max_size=4))
def test_any_text_gets_valid_spans(texts):
    for text, reference in zip(texts, FLUX.segment(texts), strict=True):
        check_spans(text, reference.spans)
        assert 0 <= reference.confidence <= 1


def test_a_stored_base_is_the_same_model_whatever_the_order_of_its_records():
    stored = segmenter_from_bytes(build_base(records()[::-1]).to_bytes(), "flux-cim.json")
    assert (stored.name, stored.segment([APA])) == (FLUX.name, FLUX.segment([APA]))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": "other"}, "not a FLUX-CiM base"),
        ({"version": 9}, "version 9 is unknown"),
        ({"fields": []}, "damaged"),
        ({"fields": {"title": {"terms": {"a": 1}}}}, "'shapes' is missing"),
        ({"fields": {"title": {"terms": {"a": -1}}}}, "-1 is not a count"),
        ({"name_length": float("nan")}, "not a usable number"),
    ],
)
def test_a_damaged_base_is_refused(change, cause):
    with pytest.raises(ModelError, match=f"b.json: .*{cause}"):
        segmenter_from_bytes(json.dumps(json.loads(BASE.to_bytes()) | change).encode(), "b.json")


def test_odd_records_give_what_they_have():
    base = build_base(
        [{"title": ["Lagos"], "author": 7, "issued": {"date-parts": [[]]}, "page": {}}, {}]
    )
    assert (base.records, list(base.fields)) == (1, ["title"])
    with pytest.raises(RefmineError, match="no record"):
        build_base([{"id": "x"}])


def base_of(text):
    return build_base(read_catalogues([(io.BytesIO(text.encode()), "file")], pytest.fail))


ITEM = {
    "author": [{"family": "Peña", "given": "Ana"}],
    "title": "Lagos",
    "container-title": "Aguas",
    "issued": {"date-parts": [[2001]]},
}
SPANS = [("author", 0, 9), ("title", 11, 16), ("container-title", 18, 23), ("year", 25, 29)]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps([ITEM]),
        "Exported today\n@article{a, author={Pe{\\~n}a, Ana}, title={Lagos}, journal={Aguas}, year=2001}",
        "TY  - JOUR\nAU  - Peña, Ana\nTI  - Lagos\nJO  - Aguas\nPY  - 2001\nER  - \n",
        "Autores;Título;Revista;Año\nPeña, Ana;Lagos;Aguas;2001\n",
        "Author;Title;Journal;Year\nPeña, Ana;Lagos;Aguas;2,001.0\n",
        json.dumps(
            {
                "text": "Peña, Ana. Lagos. Aguas, 2001.",
                "spans": [
                    dict(zip(("label", "start", "end"), span, strict=True)) for span in SPANS
                ],
            }
        ),
    ],
    ids=["csl", "bibtex", "ris", "csv", "formatted numbers", "labelled"],
)
def test_every_format_gives_the_same_base(text):
    assert base_of(text) == build_base([ITEM])


def test_plain_references_are_no_catalogue():
    with pytest.raises(InputError, match="file: expected BibTeX"):
        base_of(APA)


def test_one_split_of_cora_reaches_its_target():
    references = flux_cim.read_cora(shared("samples/parscit/cora.tagged.txt"))
    Random(1).shuffle(references)
    test = references[350:]
    found = FluxSegmenter(build_base(references[:350])).segment([each.text for each in test])
    assert fmean(flux_cim.term_f(test, found, list(flux_cim.PAPER)).values()) >= 0.90
