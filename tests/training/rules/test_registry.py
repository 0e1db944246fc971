"""Bases and automata as versions."""

import json

import pytest
from django.core.files.storage import default_storage
from lxml import html

from tests.training.gold import approve, articles, make_dataset
from tests.training.rules import journal
from tests.training.rules.journal import AUTOMATON, add_automaton, file, result_of, send
from training.apps.evaluations import services as evaluations
from training.apps.registry.models import Version
from training.apps.rules.models import Upload
from training.corpus.splits import Split


def downloaded(team, version_id):
    return team.marta.api.get(f"/api/v1/models/{version_id}/archive").getvalue()


def test_an_old_file_is_kept_byte_for_byte_and_can_be_the_projects_model(team, client_for):
    content = (AUTOMATON + 's6;s7;T;pages;" págs."\n').replace("\n", "\r\n").encode("cp1252")
    version = send(team.marta, "files", 201, file=file("andina.amd", content))
    assert version["kind"] == "automaton"
    assert downloaded(team, version["id"]) == content
    assert send(team.marta, "files", 201, file=file("otra.amd", content))["id"] == version["id"]

    team.marta.api.put(f"{team.marta.base}/model", {"version_id": version["id"]})
    client, root = client_for(team.marta.user), f"/projects/{team.project.pk}"
    assert "cannot be fine-tuned" in client.get(f"{root}/model").text
    assert "As the model" in client.get(f"{root}/rules").text
    assert " págs." in client.get(f"{root}/rules/automata/{version['id']}").text


def test_a_bad_file_is_the_senders_fault_and_its_line_is_named(team):
    broken = AUTOMATON.replace('date;")."', 'date;").')
    assert "line 5" in send(team.marta, "files", 400, file=file("a.amd", broken))["detail"]
    for content in (b"\x89PNG\0\0\1", '{"format": "other"}', "Vega, J. (2019)."):
        assert "x.json" in send(team.marta, "files", 400, file=file("x.json", content))["detail"]
    assert not team.project.versions.exists()


def test_a_base_is_built_from_files_of_every_format(
    team, run_jobs, django_capture_on_commit_callbacks
):
    contents = {"a.bib": journal.BIBTEX, "b.ris": journal.RIS, "c.json": journal.CSL}
    files = [file(*each) for each in (contents | {"d.csv": journal.CSV}).items()]
    job = send(team.marta, "bases/from-files", 202, files=files, name="catálogo")
    kept = list(Upload.objects.values_list("file", flat=True))
    with django_capture_on_commit_callbacks(execute=True):
        run_jobs()
    result = result_of(team, job)["result"]
    assert result["records"] == 4
    assert not any(map(default_storage.exists, kept))
    assert Version.objects.get(pk=result["version_id"]).name.startswith("catálogo@")
    again = file("base.json", downloaded(team, result["version_id"]))
    assert send(team.marta, "files", 201, file=again)["kind"] == "flux"


def test_the_page_says_why_a_build_failed(team, run_jobs, client_for):
    client, root = client_for(team.marta.user), f"/projects/{team.project.pk}/rules"
    client.post(f"{root}/bases", {"catalogues": [file("notas.txt", "Comprar pan\n")]})
    run_jobs()
    assert "notas.txt: expected BibTeX" in client.get(root).text


def test_a_base_from_approvals_sees_only_the_training_split_and_is_scored(
    team, run_jobs, django_capture_on_commit_callbacks
):
    team.marta.post("rules/bases/from-approved", 400)
    held_out = articles(1, Split.TEST) + articles(1, Split.VALIDATION)
    approve(team, articles(3, Split.TRAIN) + held_out)
    job = team.marta.post("rules/bases/from-approved", 202)
    with django_capture_on_commit_callbacks(execute=True):
        run_jobs()
    run_jobs()
    version_id = result_of(team, job)["result"]["version_id"]
    assert json.loads(downloaded(team, version_id))["records"] == 3
    (score,) = team.marta.api.get(f"/api/v1/models/{version_id}").json()["scores"]
    assert score["references"] == 1


def test_a_helper_cannot_be_deleted(team):
    journal.choose(team, version_id := add_automaton(team))
    route = f"/api/v1/models/{version_id}"
    team.marta.api.patch(route, {"status": "archived"})
    assert team.marta.api.delete(route).status_code == 400
    journal.choose(team)
    assert team.marta.api.delete(route).status_code == 204


@pytest.mark.parametrize("name", ["andina.amd", "andina.txt", "andina"])
def test_an_admin_uploads_an_automaton_for_the_site(name, site_admin, api_for):
    body = {"file": file(name, AUTOMATON)}
    version = api_for(site_admin).post("/api/v1/models", body, format="multipart").json()
    assert (version["kind"], version["project_id"]) == ("automaton", None)


def test_a_file_with_a_mistake_opens_in_the_debugger(team, client_for):
    client, root = client_for(team.marta.user), f"/projects/{team.project.pk}/rules"
    broken = AUTOMATON.replace('date;")."', 'date;").')
    page = html.fromstring(client.post(f"{root}/files", {"file": file("gmb.amd", broken)}).text)
    form = page.get_element_by_id("debugger")
    assert (form.fields["name"], form.fields["text"].strip()) == ("gmb", broken.strip())
    assert not team.project.versions.exists()
    saved = client.post(form.action, {"name": "gmb", "text": AUTOMATON}, follow=True)
    assert "Annotators get it once you choose it" in saved.text
    assert team.project.versions.get().stem == "gmb"


def test_a_new_version_of_the_editors_automaton_takes_its_place(team, client_for):
    journal.choose(team, old := add_automaton(team))
    url = f"/projects/{team.project.pk}/rules/automata/{old}"
    body = {"name": "andina", "text": AUTOMATON + 's6;s7;T;pages;";"\n'}
    page = client_for(team.marta.user).post(url, body, follow=True)
    new = team.project.helpers.get().version
    assert new.pk != old and f"The editor now uses {new.label}" in page.text


def test_a_score_on_the_rules_tab_names_its_dataset(team, client_for, run_jobs):
    version = Version.objects.get(pk=add_automaton(team))
    evaluations.request(version, make_dataset(articles(2, Split.TEST), team.project))
    run_jobs()
    assert "Artículos" in client_for(team.marta.user).get(f"/projects/{team.project.pk}/rules").text
