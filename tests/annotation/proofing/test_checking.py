from annotation.core.documents.signals import document_checked
from annotation.core.references import examining
from tests.annotation.proofing.paper import LISTED, MISSED, plain


def test_findings_and_filters_follow_the_list(team, paper):
    ids = [row["id"] for row in paper.rows()]
    assert paper.findings() == [("incomplete", 5), ("uncited", 6), *[("no-entry", None)] * 3]
    assert team.ana.listed(finding="uncited") == ids[5:]
    assert team.ana.listed(finding="any") == ids[4:]

    line = paper.address("Los ríos")
    paper.add(first=line, last=line)
    [twice] = paper.add(text=LISTED[2].upper())["results"]
    team.rita.save(ids[4], "approve", record={"volume": "20", "page": "90-81"})
    team.rita.save(ids[5], "discard")
    assert paper.texts()[0] == MISSED
    assert paper.findings() == [("impossible-pages", 6), ("repeated", 8)]
    assert team.ana.listed(finding="any") == [ids[4], twice["id"]]

    team.rita.save(twice["id"], "approve", record={"issued": {"date-parts": [[1950]]}})
    team.ana.change(ids[2], "text", text=LISTED[2].replace("Bogotá", "Cali"))
    assert team.ana.listed(finding="repeated") == []
    assert team.ana.listed(finding="uncited", search="duarte") == [twice["id"]]


def test_lists_that_a_request_has_no_time_for_are_left_to_a_job(team, paper):
    [twice] = paper.add(text=LISTED[2])["results"]
    assert not examining.refresh(team.project, "repeated", patience=-1)
    paper.run_jobs()
    assert team.ana.listed(finding="repeated") == [twice["id"]]


def test_a_document_is_ready_when_checked_and_approved_until_its_list_changes(
    team, paper, upload, client_for
):
    other, told = upload(plain(), "other.txt"), []

    def listen(document, **_):
        told.append(document.pk)

    document_checked.connect(listen)
    assert paper.patch(team.ana, checked=True).status_code == 403
    for _ in range(2):
        checked = paper.patch(team.rita, checked=True).json()
    assert (checked["checked"], checked["ready"], checked["unfinished"]) == (True, False, 6)
    assert told == [paper.id]
    team.rita.post("references/accept", ids=[row["id"] for row in paper.rows()])
    assert [each["id"] for each in team.ana.get("documents", ready=True)["results"]] == [paper.id]
    overview = client_for(team.ana.user).get(f"/projects/{team.project.pk}")
    assert "Ready: 1 of 2." in overview.text
    assert overview.context["documents"]["next_id"] == other.id
    paper.add(text=MISSED)
    assert team.ana.get("documents", checked=True)["results"] == []


def test_the_citing_document_is_described_on_its_page_and_in_the_api(team, paper, client_for):
    client, url = client_for(team.rita.user), f"/projects/{team.project.pk}/{paper.path}/describe"
    given = {"title": "Agua", "authors": "Mora Díaz, Ana\nLuis Paz", "year": 2024}
    assert "A DOI looks like" in client.post(url, given | {"doi": "none"}).text
    client.post(url, given | {"doi": "https://doi.org/10.1234/Agua.7"})
    document = paper.patch(team.rita, year=None).json()
    assert (document["title"], document["year"], document["doi"]) == (
        "Agua",
        None,
        "10.1234/Agua.7",
    )
    assert [name["family"] for name in document["authors"]] == ["Mora Díaz", "Paz"]
    assert paper.patch(team.rita, authors=[{"given": "Ana"}]).status_code == 400
    assert paper.patch(team.rita, style="apa").status_code == 403
    assert team.rita.api.delete(f"{team.rita.base}/{paper.path}").status_code == 403
