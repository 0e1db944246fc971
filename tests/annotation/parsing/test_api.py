import json

import pytest

import refmine
from annotation.base.parsing import MAX_REQUEST_REFERENCES
from annotation.base.segmenting import get_segmenter
from refmine.errors import ModelError

ARTICLE = "Salas, P., & Vega, J. (2019). Lectura y escuela rural. Perfiles de Aula, 41(2), 153-170."
BOOK = "  MOURA, Ana. Bibliotecas 📚 e memória. São Paulo: Editora Ponte, 2012.\r\n"


@pytest.fixture
def post(api_for, ana):
    api = api_for(ana)
    return lambda body: api.post(
        "/api/v1/parse",
        body if isinstance(body, bytes) else json.dumps(body),
        content_type="application/json",
    )


def test_the_api_gives_what_the_library_gives(post):
    results = post({"references": [ARTICLE, BOOK]}).json()["results"]
    assert results == [reference.to_dict() for reference in refmine.parse([ARTICLE, BOOK])]
    assert results[0]["csl"]["title"] == "Lectura y escuela rural"
    assert results[1]["text"] == BOOK


@pytest.mark.parametrize(
    ("bad", "cause"),
    [("x" * 5_001, "limit is 5000"), (" ", "empty"), ("a\0b", "binary"), ("a\ud83d", "half")],
    ids=["long", "blank", "nul", "surrogate"],
)
def test_a_bad_reference_keeps_its_place_and_loses_no_other(post, bad, cause):
    before, refused, after = post({"references": [ARTICLE, bad, BOOK]}).json()["results"]
    assert cause in refused["error"]
    assert (refused["spans"], refused["csl"]) == ([], None)
    assert (before["text"], after["text"]) == (ARTICLE, BOOK)
    assert before["spans"] and after["spans"]


def test_no_references_give_no_results(post):
    assert post({"references": []}).json() == {"results": []}


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({}, "references: This field is required"),
        (b"null", "No data"),
        ([ARTICLE], "Expected a dictionary"),
        ({"references": ARTICLE}, "Expected a list"),
        ({"references": [ARTICLE, 7]}, "references.1: A reference must be a string"),
        (b"{oops", "JSON parse error"),
        (b"\xff\xfe\x00", "JSON parse error"),
        pytest.param(b"[" * 200_000, "nested too deeply", id="deep"),
    ],
)
def test_a_malformed_body_is_explained(post, body, cause):
    response = post(body)
    assert response.status_code == 400
    assert cause in response.json()["detail"]


@pytest.mark.parametrize(("count", "length"), [(MAX_REQUEST_REFERENCES + 1, 1), (2, 3_000_000)])
def test_an_oversized_request_is_refused_with_the_limit(post, count, length):
    response = post({"references": ["x" * length] * count})
    assert response.status_code == 413
    assert "limit" in response.json()["detail"]


def test_parsing_needs_a_token(client, db):
    response = client.post("/api/v1/parse", {"references": [ARTICLE]}, "application/json")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Token")


def damaged_model(project_id):
    raise ModelError(f"the model of {project_id or 'the site'} is damaged")


def test_a_setting_chooses_the_segmenter_and_its_failure_is_not_the_clients(post, settings):
    settings.SEGMENTER_PROVIDER = f"{__name__}.damaged_model"
    response = post({"references": [ARTICLE]})
    assert response.status_code == 503
    assert response.json() == {"detail": "the model of the site is damaged"}
    with pytest.raises(ModelError, match="of 7"):
        get_segmenter(7)


def test_a_text_is_answered_with_its_references_and_warnings(api_for, ana):
    api, text = api_for(ana), "\n".join(f"{n}. {ARTICLE}" for n in (1, 2, 5))
    reply = api.post("/api/v1/parse/text", {"text": text}, headers={"Accept-Language": "es"}).json()
    assert [each["source"]["line"] for each in reply["results"]] == [1, 2, 3]
    [warning] = reply["warnings"]
    assert (warning["kind"], warning["place"]) == ("numbering-gap", "línea 2")
    assert warning["message"] == "la numeración salta de 2 a 5"
    assert api.post("/api/v1/parse/text", {"text": f"{ARTICLE}\n" * 1001}).status_code == 413
    assert api.post("/api/v1/parse/text", {"text": " "}).status_code == 400
