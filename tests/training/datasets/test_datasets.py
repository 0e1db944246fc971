import io
import json
import zipfile
from contextlib import suppress
from dataclasses import replace

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from annotation.core.references.models import Entry
from refmine.formats import jsonl
from refmine.styles import shipped_guesser
from tests.training.gold import approve, article, articles, make_dataset
from tests.web.projects import add_references, book, labelled
from training.apps.datasets import contents
from training.apps.datasets.contents import read_references
from training.apps.datasets.models import Dataset
from training.apps.evaluations.scoring import family_of
from training.corpus.splits import Split, split_of

RECORDS = "\n".join(
    f"@article{{k{n}, author={{Paz, Ana}}, title={{El río número {n}}}, journal={{Aula}}, year=2001}}"
    for n in range(5)
)


def everything(dataset):
    return [each for side in Split for each in read_references(dataset, side)]


@pytest.fixture
def made(run_jobs):
    def finish(response):
        assert response.status_code == 202, response.content
        run_jobs()
        return Dataset.objects.get(pk=response.json()["id"])

    return finish


@pytest.fixture
def snapshot(team, made):
    body = {"project_ids": [team.project.pk]}
    return lambda: made(team.marta.api.post("/api/v1/datasets/snapshots", body))


@pytest.fixture
def upload(site_admin, api_for):
    def send(route, content, name="gold.jsonl", **options):
        body = {"file": SimpleUploadedFile(name, content), **options}
        return api_for(site_admin).post(f"/api/v1/datasets/{route}", body, format="multipart")

    return send


def test_a_snapshot_holds_only_what_people_approved(team, snapshot):
    approve(team, articles(3))
    _pending, annotated, _sure = add_references(team.project, [book(1), book(2), book(3, 0.999)])
    team.ana.save(annotated, "accept")
    team.marta.post("references/accept-confident", 202, confidence=0.99)
    dataset = snapshot()
    assert Entry.objects.filter(status="machine").count() == 1
    assert {each.text for each in everything(dataset)} == {each.text for each in articles(3)}
    assert dataset.project == team.project
    assert dataset.makeup["labels"]["title"] == dataset.count == 3


def test_a_corrected_title_changes_no_old_snapshot_and_moves_no_reference(team, snapshot):
    (entry,) = approve(team, [tested := articles(1, Split.TEST)[0]])
    first = snapshot()
    shorter = (labelled(tested.text, title=tested.value("title")[:n]) for n in range(5, 20))
    corrected = next(each for each in shorter if split_of(each) == Split.TRAIN)
    team.rita.save(entry, "approve", spans=corrected.to_dict()["spans"])
    second = snapshot()
    assert (second.test_count, second.train_count) == (1, 0) and second.digest != first.digest
    assert everything(first)[0].spans == tested.spans
    assert everything(second)[0].value("title") == corrected.value("title")


def test_the_digest_depends_on_the_content_and_not_on_its_order(db):
    some = articles(12)
    assert make_dataset(some) == make_dataset([*reversed(some), some[0]])
    assert make_dataset(some) != make_dataset([replace(some[0], language="pt"), *some[1:]])


def test_decomposed_text_and_line_separators_keep_their_offsets(db):
    odd = labelled("Pen\u0303a, A.\u2028(2001). Ri\u0301o", None, year="2001", title="Ri\u0301o")
    (kept,) = everything(make_dataset([odd]))
    assert (kept.text, kept.value("title")) == (odd.text, "Ri\u0301o")


def uploads():
    """Other tests may have left some."""
    with suppress(FileNotFoundError):
        return set(default_storage.listdir("datasets/uploads")[1])
    return set()


def test_a_corpus_loses_only_its_broken_unlabelled_and_machine_made_entries(
    upload, made, site_admin, api_for
):
    given = [
        *(replace(each, language=None) for each in articles(30)),
        replace(article(40), spans=()),
        replace(article(41), confidence=0.9),
    ]
    before = uploads()
    dataset = made(upload("corpora", b"".join(jsonl.write(given)) + b"{broken\n"))
    assert (dataset.count, dataset.job.problem_count, dataset.makeup["languages"]) == (
        30,
        3,
        {"es": 30},
    )
    assert uploads() == before
    reply = api_for(site_admin).get(
        f"/api/v1/datasets/{dataset.pk}/archive", headers={"Accept": "application/zip"}
    )
    lines = zipfile.ZipFile(io.BytesIO(reply.getvalue())).read("test.jsonl").splitlines()
    tested = {each.text for each in articles(30) if split_of(each) == Split.TEST}
    assert {json.loads(line)["text"] for line in lines} == tested != set()


def test_a_file_without_labels_fails_with_the_cause_and_can_be_deleted(
    upload, made, site_admin, client_for, django_capture_on_commit_callbacks
):
    dataset, client = (
        made(upload("corpora", article(1).text.encode(), "list.txt")),
        client_for(site_admin),
    )
    assert "no labelled references" in client.get(dataset.get_absolute_url()).text
    with django_capture_on_commit_callbacks(execute=True):
        client.post(f"/models/datasets/{dataset.pk}/delete")
    assert not Dataset.objects.exists() and not default_storage.exists(dataset.upload.name)


def test_too_large_a_corpus_is_refused(upload, made, monkeypatch):
    monkeypatch.setattr(contents, "MAX_REFERENCES", 4)
    assert "at most 4" in made(upload("corpora", b"".join(jsonl.write(articles(5))))).job.error


def test_records_are_synthesised_in_the_chosen_styles_languages_and_noise(upload, made):
    options = {"styles": ["apa6", "abnt"], "languages": ["pt"], "count": 10}
    clean, noisy = (
        made(upload("syntheses", RECORDS.encode(), "r.bib", noise=n, **options)) for n in (0, 1)
    )
    assert (clean.makeup["styles"], clean.makeup["languages"]) == (
        {"apa6": 5, "abnt": 5},
        {"pt": 10},
    )
    assert clean.digest != noisy.digest and clean.train_count == noisy.train_count


@pytest.mark.parametrize(
    ("options", "cause"), [({"styles": ["appa"]}, "no such style"), ({"noise": "nan"}, "oise")]
)
def test_bad_settings_for_a_synthesis_are_refused_at_once(upload, options, cause):
    response = upload("syntheses", RECORDS.encode(), "r.bib", **options)
    assert response.status_code == 400 and cause in response.json()["detail"]


def test_datasets_go_with_their_project(team, run_jobs, django_capture_on_commit_callbacks):
    dataset = make_dataset(articles(3), team.project)
    with django_capture_on_commit_callbacks(execute=True):
        assert team.marta.api.delete(team.marta.base).status_code < 300
        assert team.marta.api.get("/api/v1/datasets").json()["results"] == []
        run_jobs()
    assert not Dataset.objects.exists() and not default_storage.exists(dataset.file.name)


@pytest.mark.parametrize("side", [None, Split.TRAIN], ids=["three sides", "two empty"])
def test_a_datasets_download_is_taken_back_as_a_corpus(team, upload, made, side):
    first = make_dataset([replace(each, style="apa") for each in articles(30, side)], team.project)
    archive = team.marta.api.get(f"/api/v1/datasets/{first.pk}/archive").getvalue()
    second = made(upload("corpora", archive, "dataset.zip"))
    assert (second.digest, second.job.problems) == (first.digest, [])


def test_a_corpus_that_states_no_styles_gets_guessed_ones(upload, made, site_admin, client_for):
    texts = {
        "apa": "Vega, J., & Soto, L. (2019). Lectura rural. Revista Andina, 12(3), 33–48.",
        "ieee": "[1] J. Vega and L. Soto, “Lectura rural,” Andina, vol. 12, no. 3, pp. 33–48, 2019.",
    }
    corpus = [replace(article(0), text=text, spans=article(0).spans[:1]) for text in texts.values()]
    guessed = made(upload("corpora", b"".join(jsonl.write(corpus))))
    assert {each.style: each.text for each in everything(guessed)} == texts
    assert "is a guess" in client_for(site_admin).get(f"/dashboards/{guessed.pk}").text
    corpus[0] = replace(corpus[0], style="mla")
    stated = made(upload("corpora", b"".join(jsonl.write(corpus))))
    assert {each.style for each in everything(stated)} == {"mla", None}
    assert "guessed_styles" not in stated.recipe


def test_a_guessed_family_is_the_one_that_the_dashboards_show():
    families = shipped_guesser().families
    assert [family_of(each) for each in families] == families
