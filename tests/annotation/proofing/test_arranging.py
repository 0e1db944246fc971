from tests.annotation.proofing.paper import LISTED, MISSED, plain
from tests.web.projects import add_references, values


def test_marked_lines_are_added_in_their_place_once(team, paper):
    rows = paper.rows()
    team.marta.post("references/delete", ids=[row["id"] for row in rows[1:4:2] + rows[4:5]])
    ends = {"first": paper.address("Montoya, A."), "last": paper.address("Acuña, M.")}
    added, again = (paper.add(**ends, cut=True, save_id="one")["results"] for _ in range(2))
    assert added == again
    assert [(row["position"], values(row)["year"]) for row in added] == [(2, "2016"), (4, "2019"), (5, "2008")]  # fmt: skip
    assert [(row["text"], row["source"]) for row in paper.rows()] == [(row["text"], row["source"]) for row in rows]  # fmt: skip
    assert team.ana.get("counts")["total"] == 6
    assert team.ana.open(added[0]["id"])["history"][0]["action"] == "add"
    paper.add(400, **ends)


def test_a_typed_reference_goes_where_it_is_put_and_is_found_in_the_source(team, paper):
    [added] = paper.add(text=MISSED.replace(". ", ".\n"), after=paper.rows()[3]["id"])["results"]
    assert (added["position"], added["text"], added["source"]["page"]) == (5, MISSED, 1)
    paper.add(text="Abad, R. (1990). Primero.", after=None)
    paper.add(text="Zea, L. (1965). Penúltimo. México: Sol.\nZuleta, E. (1980). Último. Cali: Luz.", cut=True)  # fmt: skip
    assert [text[:3] for text in paper.texts()] == [
        "Aba",
        "Acu",
        "Bar",
        "Dua",
        "Hua",
        "Lem",
        "Mon",
        "Res",
        "Zea",
        "Zul",
    ]
    assert team.ana.listed(search="penultimo") == [paper.rows()[-2]["id"]]


def test_bad_additions_are_refused(team, paper):
    [foreign] = add_references(team.project, [MISSED])
    paper.add(404, text=MISSED, after=foreign.pk)
    paper.add(400, text="x" * 5_001)
    paper.add(400, first={"part": 1, "line": 0})
    paper.add(400, first={"part": 1, "line": 900}, last={"part": 1, "line": 901})
    paper.add(400, first={"part": 1, "line": 0}, last={"part": 9, "line": 0})
    assert paper.texts() == LISTED


def test_a_moved_entry_keeps_its_approval_and_a_ditto_follows_its_new_neighbour(team, upload):
    paper = upload(
        plain([*LISTED[:3], "———. (2007). Puertos vivos. Bogotá: Siglo del Sur."]), "a.txt"
    )
    first, _second, third, ditto = (row["id"] for row in paper.rows())
    team.rita.save(third, "approve")
    for _ in range(2):
        team.ana.post(f"{paper.path}/move", 204, reference=third, after=None)
    assert [(row["id"], row["status"]) for row in paper.rows()[:2]] == [(third, "approved"), (first, "pending")]  # fmt: skip
    assert team.ana.open(ditto)["record"]["csl"]["author"][0]["family"] == "Barros"


def test_a_long_list_comes_a_page_at_a_time(team, paper, monkeypatch):
    last = paper.rows()[-1]["id"]
    monkeypatch.setattr("annotation.workspace.documents.api.lists.PAGE_SIZE", 4)
    page = team.ana.get(f"{paper.path}/references", around=last)
    assert (page["count"], page["page"], page["next"]) == (6, 2, None)
    assert [row["position"] for row in page["results"]] == [5, 6]
