import pytest

from annotation.features.works.models import Key, Member, Record, Services
from refmine.works import services
from tests.annotation.works.conftest import OTHER, article, records_file
from tests.journals.invented import Site, as_json, running
from tests.web.projects import add_references
from tests.works.test_matching import REPLY


def work_of(entry):
    return Member.objects.get(entry=entry).work_id


def doi_of(team, number):
    return team.ana.open(team.entries[number])["record"]["csl"].get("DOI")


def test_people_s_joins_and_partings_outlast_later_jobs(grouped):
    entries = grouped.entries
    assert grouped.groups() == [[0, 2, 3], [1]]
    work = work_of(entries[0])
    grouped.rita.post(f"works/{work}/part", 400, reference_ids=[entries[1].pk])
    new = grouped.rita.post(f"works/{work}/part", reference_ids=[entries[3].pk])["id"]
    grouped.rita.post(f"works/{new}/join", work_id=work_of(entries[1]))
    grouped.rita.save(entries[3], "approve", record={"issue": "4"})
    entries += add_references(grouped.project, [article(pages="45-7")])
    grouped.group_again()
    assert grouped.groups() in ([[0, 2, 4], [1, 3]], [[0, 2], [1, 3, 4]])
    assert work_of(entries[0]) == work


def test_an_import_is_taken_in_unasked_and_only_its_references_are_placed(grouped, run_jobs):
    grouped.marta.post("documents", 202, text=article().text)
    run_jobs()
    study = grouped.project.entries.count(), grouped.ana.get("works")["results"][0]["references"]
    assert study == (5, 4)


def test_a_corrected_reference_moves_and_a_deleted_document_is_gone_at_once(grouped, client_for):
    changes = {"title": OTHER, "author": [{"family": "Vega", "given": "J."}]}
    grouped.rita.save(grouped.entries[3], "approve", record=changes)
    grouped.group_again()
    assert grouped.groups() == [[0, 2], [1, 3]]
    url, browser = (
        f"/projects/{grouped.project.pk}/works/export?file=summary.csv",
        client_for(grouped.ana.user),
    )
    assert b"All,2,4,2," in browser.get(url).getvalue()
    grouped.project.documents.filter(pk=grouped.entries[3].document_id).update(is_deleted=True)
    assert b"All,1,2,2," in browser.get(url).getvalue()
    assert grouped.groups() == [[0], [1]]


def test_a_correction_is_offered_to_the_others_once_it_is_handed_in(grouped):
    def offers(number):
        return [(o["variable"], o["value"]) for o in grouped.beto.open(grouped.entries[number])["cited_work"]["offers"]]  # fmt: skip

    grouped.rita.save(grouped.entries[3], "approve", record={"issue": "9"})
    grouped.ana.save(grouped.entries[0], "draft", record={"volume": "21"})
    assert offers(2) == [("issue", "9")]
    grouped.ana.save(
        grouped.entries[0], "accept", record={"volume": "21", "issue": "3", "locator": "50"}
    )
    assert (offers(2), offers(3), offers(1)) == (
        [("issue", "3"), ("volume", "21")],
        [("volume", "21")],
        [],
    )


def test_a_sure_match_adds_its_doi_and_shows_disagreements(matched):
    assert [doi_of(matched, number) for number in range(3)] == [
        "10.1000/riego1",
        None,
        "10.1000/riego1",
    ]
    assert len(matched.ana.listed(doi="10.1000/riego1")) == 3
    [found] = matched.ana.get(f"works/matches/{matched.entries[2].pk}")["candidates"]
    assert [each["message"] for each in found["disagreements"]] == [
        "This work has been retracted.",
        "Pages: the reference has 45-76, and the record 45-67.",
    ]
    assert matched.ana.open(matched.entries[2])["record"]["csl"]["page"] == "45-76"


def test_a_doubt_waits_for_a_person_whose_decision_lasts(matched):
    [doubt] = matched.ana.get("works/matches", show="doubtful")["results"]
    url = f"/api/v1/projects/{matched.project.pk}/works/matches/"
    assert matched.rita.api.put(f"{url}{doubt['id']}", {"candidate": 5}).status_code == 400
    matched.rita.api.put(f"{url}{doubt['id']}", {"candidate": 1})
    matched.rita.api.put(f"{url}{matched.entries[0].pk}", {"candidate": None})
    matched.match_again()
    assert (doi_of(matched, 0), doi_of(matched, 1)) == (None, doubt["candidates"][1]["item"]["DOI"])
    matched.rita.api.delete(f"{url}{matched.entries[0].pk}")
    assert doi_of(matched, 0) == "10.1000/riego1"


def test_a_match_never_overwrites_a_correction_and_goes_when_it_no_longer_fits(matched):
    matched.rita.save(matched.entries[0], "approve", record={"DOI": ""})
    matched.rita.save(matched.entries[2], "approve", record={"DOI": "10.9999/mine"})
    matched.rita.save(matched.entries[3], "approve", record={"volume": "30", "page": "201-209"})
    assert doi_of(matched, 3) is None
    matched.match_again()
    assert [doi_of(matched, number) for number in (0, 2, 3)] == [None, "10.9999/mine", None]


def test_deleting_a_catalogue_keeps_its_matches(matched, run_jobs):
    matched.marta.api.delete(
        f"/api/v1/projects/{matched.project.pk}/works/catalogues/{matched.records_id}"
    )
    run_jobs()
    assert (Record.objects.count(), Key.objects.count(), doi_of(matched, 0)) == (
        0,
        0,
        "10.1000/riego1",
    )
    matched.marta.post("works/matches", 400)


def test_crossref_is_asked_only_where_an_admin_has_turned_it_on(
    grouped, run_jobs, monkeypatch, settings, tmp_path
):
    settings.DATA_DIR = tmp_path
    with running(Site()) as site:
        site.routes["/works"] = lambda query: as_json(REPLY, **{"X-Rate-Limit-Limit": "50", "X-Rate-Limit-Interval": "1s"})  # fmt: skip
        monkeypatch.setattr(services, "CROSSREF", site.url)
        grouped.marta.post("works/matches", 400)
        Services(pk=1, crossref_email="a@example.org").save()
        grouped.marta.post("works/matches", 202)
        run_jobs()
    assert (doi_of(grouped, 0), doi_of(grouped, 1), len(site.requests)) == (
        "10.1000/riego1",
        None,
        4,
    )


@pytest.mark.parametrize(("level", "has_doi", "has_names"), [("0", False, False), ("1", True, True), ("2", True, False)])  # fmt: skip
def test_grobid_consolidates_from_the_site_s_catalogues(level, has_doi, has_names, site_admin, client_for, api_for, run_jobs):  # fmt: skip
    client_for(site_admin).post("/work-sources/catalogues", {"file": records_file()})
    run_jobs()
    given = {"citations": article().text, "consolidateCitations": level}
    reply = api_for(site_admin).post("/api/processCitation", given, format="multipart").content
    assert (b"10.1000/riego1" in reply, b"Carmen" in reply) == (has_doi, has_names)
