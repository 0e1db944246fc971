import json
import random
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refmine.errors import ModelError
from refmine.reference import check_spans
from refmine.segmenters import SHIPPED_MODEL, load_segmenter
from refmine.segmenters.neural import network

EXAMPLES = {
    "Vera, L., & Soto, M. (2015). El puerto y sus oficios. Revista de Historia Social, 12(2), 33-58.": {
        "author": "Vera, L., & Soto, M",
        "year": "2015",
        "title": "El puerto y sus oficios",
        "container-title": "Revista de Historia Social",
        "volume": "12",
        "issue": "2",
        "page": "33-58",
    },
    "TAVARES, Rui. A cidade e as águas: um ensaio. 2. ed. Recife: Editora Maré, 2004. 212 p.": {
        "author": "TAVARES, Rui",
        "title": "A cidade e as águas: um ensaio",
        "edition": "2. ed",
        "location": "Recife",
        "publisher": "Editora Maré",
        "year": "2004",
        "note": "212 p",
    },
    "12. Hart JM, Osei K. Sleep after night work. J Occup Med. 2011;53(4):401-9.": {
        "number": "12",
        "author": "Hart JM, Osei K",
        "title": "Sleep after night work",
        "container-title": "J Occup Med",
        "year": "2011",
        "volume": "53",
        "issue": "4",
        "page": "401-9",
    },
    "Brandt, Ute (1998): Arbeit und Alltag. Eine Studie zur Schichtarbeit. Berlin: Nordlicht.": {
        "author": "Brandt, Ute",
        "year": "1998",
        "title": "Arbeit und Alltag. Eine Studie zur Schichtarbeit",
        "location": "Berlin",
        "publisher": "Nordlicht",
    },
    'Paredes Luna, Irene, y "El río y sus oficios." Revista del Agua 9, no. 2 (2018):11-30.': {
        "author": "Paredes Luna, Irene",
        "title": "El río y sus oficios",
        "container-title": "Revista del Agua",
        "volume": "9",
        "issue": "2",
        "year": "2018",
        "page": "11-30",
    },
    "Consejo de Estado. (2011). Sentencia 412/2011. M.P. Elena Duarte Rey.": {
        "author": "Consejo de Estado",
        "year": "2011",
        "title": "Sentencia 412/2011",
        "note": "M.P. Elena Duarte Rey",
    },
}
TEXTS = list(EXAMPLES)


@pytest.mark.parametrize("text", TEXTS)
def test_the_shipped_model_segments_common_styles(text):
    (found,) = load_segmenter().segment([text])
    assert {label: text[start:end] for label, start, end, _ in found.spans} == EXAMPLES[text]
    assert found.confidence > 0.7


@pytest.mark.parametrize(
    "text",
    [
        "The results show that most of the students had never read a whole book.",
        "Por lo tanto, es necesario revisar los datos antes de sacar conclusiones.",
        "Agradecemos aos colegas que leram este texto e fizeram sugestões.",
        "",
        "?!",
    ],
)
def test_text_that_is_no_reference_gets_low_confidence(text):
    assert load_segmenter().segment([text])[0].confidence < 0.2


def test_the_shipped_model_fits_in_15_megabytes_with_its_trainable_weights():
    assert (SHIPPED_MODEL / "weights.safetensors").exists()
    assert sum(path.stat().st_size for path in SHIPPED_MODEL.iterdir()) <= 15_000_000


def jumbled(count):
    rng, words = random.Random(1), " ".join(TEXTS).split()
    return [" ".join(rng.choices(words, k=rng.randint(0, 60))) for _ in range(count)]


def test_a_result_does_not_depend_on_its_batch():
    texts = TEXTS + jumbled(500)
    together = load_segmenter(SHIPPED_MODEL).segment(texts)
    alone = load_segmenter(SHIPPED_MODEL)
    assert [alone.segment([text])[0] for text in texts[:80]] == together[:80]
    assert alone.segment(texts[::-1]) == together[::-1]


def test_threads_sharing_an_overflowing_word_cache_get_the_same_results(monkeypatch):
    texts = jumbled(60)
    expected = load_segmenter().segment(texts)
    monkeypatch.setattr(network, "_CACHE_BYTES", 20_000)
    segmenter = load_segmenter(SHIPPED_MODEL)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda text: segmenter.segment([text])[0], texts)) == expected


@given(st.lists(st.text(st.characters(exclude_categories=())), max_size=3))
def test_any_text_gets_valid_spans_and_is_never_altered(texts):
    found = load_segmenter().segment(texts)
    assert [reference.text for reference in found] == texts
    for reference in found:
        check_spans(reference.text, reference.spans)
        assert all(0 <= each.confidence <= 1 for each in (reference, *reference.spans))


def test_readings_start_with_the_best_and_differ():
    segmenter = load_segmenter()
    readings = segmenter.readings(TEXTS[3], 4)
    assert readings[0] == segmenter.segment([TEXTS[3]])[0]
    assert len({tuple(span[:3] for span in reading.spans) for reading in readings}) == 4
    confidences = [reading.confidence for reading in readings]
    assert confidences == sorted(confidences, reverse=True)


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(SHIPPED_MODEL, tmp_path / "model")


@pytest.mark.parametrize(
    "part", ["model.json", "context.onnx", "words.onnx", "subwords.model", "transitions.json"]
)
def test_a_damaged_model_is_refused(copy, part):
    (copy / part).write_bytes((copy / part).read_bytes()[:200])
    with pytest.raises(ModelError, match=str(copy)):
        load_segmenter(copy)


def test_a_model_of_a_later_format_is_refused(copy):
    (copy / "model.json").write_text(json.dumps({"format": 99}))
    with pytest.raises(ModelError, match="format 99 is unknown"):
        load_segmenter(copy)
