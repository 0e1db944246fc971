from django.core.files.storage import default_storage

from tests.annotation.proofing.paper import LISTED, MISSED, pdf, plain
from tests.web.projects import values

NEW = "Cárdenas, L. (2020). Escuelas de ribera. Cali: Ediciones del Valle."


def numbered(texts):
    return [f"[{number}] {text}" for number, text in enumerate(texts, 1)]


def test_unchanged_references_keep_their_work_under_new_numbers(team, upload):
    paper = upload(plain(numbered(LISTED)), "first.txt")
    ids, old_file = [row["id"] for row in paper.rows()], team.project.documents.get().file.name
    team.ana.change(ids[3], "text", text=f"[4] {LISTED[3].replace('twelve', '12')}")
    team.rita.save(ids[2], "approve", record={"DOI": "10.1234/puertos"})
    team.rita.post("references/accept", ids=ids)
    paper.patch(team.rita, checked=True)
    completed = LISTED[4][:-1] + ", 20(1), 81-90."
    revised = pdf(numbered([NEW, *LISTED[:4], completed]))

    job = paper.replace(revised, "second.pdf")
    assert job["result"] == {"kept": 4, "added": 2, "removed": 2}
    assert [problem["text"][:7] for problem in job["problems"]] == ["[5] Mon", "[6] Res"]
    rows, document = paper.rows(), team.ana.get(paper.path)
    assert [row["id"] for row in rows[1:5]] == ids[:4]
    assert [row["status"] for row in rows] == ["pending", *["approved"] * 4, "pending"]
    assert rows[4]["text"] == f"[5] {LISTED[3].replace('twelve', '12')}"
    assert (values(rows[3])["year"], rows[3]["source"]["page"]) == ("2004", 1)
    assert team.ana.listed(doi="10.1234/puertos") == [ids[2]]
    assert (document["name"], document["checked"]) == ("second.pdf", False)
    assert (team.ana.get("counts")["total"], team.ana.get("counts")["left"]) == (6, 2)
    download = team.ana.api.get(f"{team.ana.base}/{paper.path}/source")
    assert b"".join(download.streaming_content) == revised
    assert not default_storage.exists(old_file)


def test_what_people_added_split_and_joined_survives(team, paper):
    ids = [row["id"] for row in paper.rows()]
    line = paper.address("Los ríos")
    paper.add(first=line, last=line)
    paper.add(text="Never printed, N. (2000). Typed in.", after=ids[0])
    team.rita.change(ids[1], "merge")
    team.rita.change(ids[3], "split", at=LISTED[3].index("Seasonal"))
    before = [(row["id"], row["text"]) for row in paper.rows()]
    assert paper.replace(pdf([*LISTED, NEW]), "again.pdf")["result"]["added"] == 1
    assert [(row["id"], row["text"]) for row in paper.rows()[:-1]] == before
    assert before[0][1] == MISSED


def test_a_file_that_cannot_be_read_changes_nothing(team, paper, client_for):
    before = paper.rows()
    assert paper.replace(b"%PDF-1.7 cut short", "broken.pdf")["status"] == "failed"
    assert (paper.rows(), team.ana.get(paper.path)["name"]) == (before, "floods.pdf")
    page = client_for(team.marta.user).get(f"/projects/{team.project.pk}/{paper.path}")
    assert "nothing has changed" in page.text
    files = team.project.documents.values_list("file", "revised_file").get()
    team.marta.api.delete(f"{team.marta.base}/{paper.path}")
    paper.run_jobs()
    assert not any(map(default_storage.exists, files))
