import errno
import json

import pytest
from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annotation.base.jobs.models import Job
from annotation.features.journals import catalogues
from annotation.features.journals.models import Catalogue, Journal, Link
from refmine.net import service
from tests.annotation.journals.conftest import article, upload
from tests.journals.invented import HEADER, LATINDEX, Site, as_json, issn, running
from tests.web.processes import wait_for_job
from tests.web.projects import add_references


def journals(team, **filters):
    links = team.ana.get("journals/links", **filters)["results"]
    return [link["journal"]["id"] if link["journal"] else link["outcome"] for link in links]


def decide(team, position, journal_id, **options):
    url = f"{team.rita.base}/journals/links/{team.entries[position].pk}"
    return team.rita.api.put(url, {"journal_id": journal_id, **options})


def send(api, run_jobs, catalogue, text, use="update"):
    url = f"/api/v1/catalogues/{catalogue}/files"
    response = api.post(url, {"file": upload(text), "use": use}, format="multipart")
    run_jobs()
    return Job.objects.get(pk=response.json()["job_id"])


def test_a_job_links_every_reference(linked):
    assert journals(linked) == ["3", "3", "1", "6", "not-found", "not-found", "not-an-article"]
    assert journals(linked, doubtful="true") == ["3", "3", "not-found"]
    link = linked.ana.get(f"journals/links/{linked.entries[2].pk}")
    assert (link["confirmation"], link["candidates"][0]["clues"]) == (
        "unconfirmed",
        ["abbreviation"],
    )


def test_a_real_worker_imports_and_links(team, admin_api, start_worker):
    start_worker("--queue=cpu")
    add_references(team.project, [article("Tinkuna")])
    made = admin_api.post(
        "/api/v1/catalogues", {"name": "L", "file": upload(LATINDEX)}, format="multipart"
    ).json()
    wait_for_job(Job.objects.get(pk=made["job_id"]))
    wait_for_job(
        Job.objects.get(pk=team.marta.post("journals/links", 202, catalogue_id=made["id"])["id"])
    )
    assert journals(team) == ["2"]


def test_a_decision_settles_the_same_name_and_can_be_taken_back(linked):
    assert decide(linked, 0, "999").status_code == 400
    link = decide(linked, 0, "4", same_name=True).json()
    assert (link["confirmation"], link["ambiguous"], link["decided_by"]["name"]) == (
        "person",
        False,
        "rita",
    )
    assert decide(linked, 5, "8").json()["journal"]["title"] == "Agua, Suelo y Paisaje"
    decide(linked, 2, None)
    assert journals(linked)[:6] == ["4", "4", "rejected", "6", "not-found", "8"]
    linked.rita.api.delete(
        f"{linked.rita.base}/journals/links/{linked.entries[0].pk}?same_name=true"
    )
    assert journals(linked, doubtful="true") == ["3", "3", "not-found"]


def test_importing_again_updates_in_place_and_keeps_decisions_and_enrichment(
    linked, admin_api, run_jobs
):
    decide(linked, 0, "4")
    decide(linked, 2, None)
    rows = set(Journal.objects.values_list("pk", flat=True))
    send(admin_api, run_jobs, linked.catalogue, f"ISSN\tISSN-L\n{issn(50)}\t{issn(3)}\n", "enrich")
    lines = [
        line
        for line in LATINDEX.replace("Tinkuna", "Tinkuy").splitlines()
        if not line.startswith("4;")
    ]
    job = send(
        admin_api,
        run_jobs,
        linked.catalogue,
        "\n".join([*lines, "20;Journal of Nothing"]),
        "replace",
    )
    assert job.result == {"journals": 12, "added": 1, "updated": 1, "withdrawn": 1}
    assert rows < set(Journal.objects.values_list("pk", flat=True))
    linked.link_again()
    assert journals(linked)[:6] == ["4", "3", "rejected", "6", "not-found", "20"]
    given = {"publications": [{"issn": issn(50)}, {}]}
    found = linked.ana.api.post(f"/api/v1/catalogues/{linked.catalogue}/link", given).json()[
        "results"
    ]
    assert (found[0]["journal"]["title"], found[1]["journal"]) == ("Tinkuy", None)


def test_without_ids_an_entry_that_gains_an_issn_is_the_same_entry(catalogue, admin_api, run_jobs):
    send(admin_api, run_jobs, catalogue, f"title,issn,eissn\nKuntur,,{issn(70)}\nCeibo,,\n")
    table = f"title,print issn,eissn\nKuntur,{issn(71)},{issn(70)}\nCeibo,{issn(72)},\n"
    for updated in (2, 0):
        result = send(admin_api, run_jobs, catalogue, table).result
        assert result == {"journals": 14, "added": 0, "updated": updated, "withdrawn": 0}
    found = admin_api.get(f"/api/v1/catalogues/{catalogue}/journals", {"search": issn(72)}).json()
    assert [each["title"] for each in found["results"]] == ["Ceibo"]


def test_a_bad_file_changes_nothing_and_one_file_is_read_at_a_time(catalogue, admin_api, run_jobs):
    job = send(admin_api, run_jobs, catalogue, HEADER, "replace")
    assert (job.status, job.error) == ("failed", "latindex.csv: the file holds no journals")
    assert not Journal.objects.filter(is_withdrawn=True).exists()
    url = f"/api/v1/catalogues/{catalogue}/files"
    sent = [admin_api.post(url, {"file": upload(LATINDEX)}, format="multipart") for _ in range(2)]
    assert [response.status_code for response in sent] == [202, 400]
    kept = Catalogue.objects.get().upload
    run_jobs()
    assert not kept.storage.exists(kept.name)


def test_a_file_that_cannot_be_stored_leaves_no_catalogue_to_hold_its_name(site_admin, monkeypatch):
    def full_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(default_storage, "save", full_disk)
    with pytest.raises(OSError, match="No space"):
        catalogues.create(site_admin, "Latindex", upload(LATINDEX))
    assert not Catalogue.objects.exists()


def test_the_report_counts_articles_and_editions_as_one_journal(linked):
    decide(linked, 4, "5")
    report = linked.ana.get("journals/report")
    assert [
        report[key] for key in ("references", "articles", "indexed", "in_catalogo", "share")
    ] == [7, 6, 5, 3, 0.8333]
    assert [(row["journal"]["id"], row["references"]) for row in report["journals"]] == [
        ("3", 2),
        ("6", 2),
        ("1", 1),
    ]
    assert [(row["year"], row["share"]) for row in report["years"]] == [
        (2019, None),
        (2016, 1),
        (2015, 0.5),
    ]
    assert {row["language"]: row["indexed"] for row in report["languages"]} == {
        "es": 4,
        "pt": 1,
        "en": 0,
    }
    assert [
        row["journal"]["id"] for row in linked.ana.get("journals/report", language="pt")["journals"]
    ] == ["1"]
    assert journals(linked, journal="6") == ["6", "5"]


def test_exports_hold_what_people_decided(linked):
    decide(linked, 0, "4")

    def exported(name, **filters):
        response = linked.ana.api.get(
            f"{linked.ana.base}/journals/export", {"format": name, **filters}
        )
        return b"".join(response.streaming_content).decode()

    assert (
        len(exported("csv").splitlines()) == 8 and len(exported("csv", year=2015).splitlines()) == 3
    )
    assert "dcterms:isPartOf <https://www.latindex.org/latindex/ficha/4>" in exported("turtle")
    assert sum("dcterms:isPartOf" in node for node in json.loads(exported("jsonld"))["@graph"]) == 3


def test_lists_take_as_many_queries_however_long(linked, client_for):
    browser = client_for(linked.rita.user)

    def queries():
        with CaptureQueriesContext(connection) as seen:
            journals(linked)
            for page in ("", "/links", "/queue"):
                browser.get(f"/projects/{linked.project.pk}/journals{page}")
        return len(seen)

    queries()
    before = queries()
    add_references(linked.project, [article("Tinkuna", number=n) for n in range(20)])
    linked.link_again()
    assert queries() == before


def test_the_editor_is_given_the_link(linked):
    journal = linked.ana.open(linked.entries[2])["journal"]
    assert (journal["title"], journal["verdict"], journal["in_catalogo"]) == (
        "Revista de Saúde Costeira",
        "Unconfirmed",
        True,
    )
    assert linked.ana.open(linked.entries[6])["journal"] is None


def test_web_search_is_used_once_an_admin_configures_it(linked, admin_api, monkeypatch, tmp_path):
    monkeypatch.setattr(settings, "DATA_DIR", tmp_path)
    monkeypatch.setattr(service, "LONGEST_WAIT", 0)
    assert admin_api.patch("/api/v1/web-search", {"searxng_url": "file:///x"}).status_code == 400
    with running(Site()) as site:
        # On a private address, so it is not fetched: only the snippet is read.
        found = {"url": f"{site.url}/a", "title": "Redes de riego 2", "content": f"ISSN {issn(5)}"}
        rate = {"X-Rate-Limit-Limit": "1000", "X-Rate-Limit-Interval": "1s"}
        site.routes["/search"] = lambda query: as_json(
            {"results": [found] * ("riego 2" in query["q"])}, **rate
        )
        admin_api.patch("/api/v1/web-search", {"searxng_url": site.url})
        linked.link_again()
    assert journals(linked)[:2] == ["not-on-the-web", "4"]
    assert linked.ana.get(f"journals/links/{linked.entries[1].pk}")["pages"] == [found["url"]]
    assert {path for path, _ in site.requests} == {"/search"}


def test_links_go_with_their_project_or_their_catalogue(linked, admin_api, run_jobs):
    admin_api.delete(f"/api/v1/catalogues/{linked.catalogue}")
    assert not Link.objects.exists() and journals(linked) == []
    made = admin_api.post(
        "/api/v1/catalogues", {"name": "L", "file": upload(LATINDEX)}, format="multipart"
    )
    run_jobs()
    linked.marta.post("journals/links", 202, catalogue_id=made.json()["id"])
    run_jobs()
    assert Link.objects.count() == 7
    linked.marta.api.delete(linked.marta.base)
    run_jobs()
    assert not Link.objects.exists()
