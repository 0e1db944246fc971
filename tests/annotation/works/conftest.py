import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.web.projects import add_references, labelled
from tests.works.invented import TITLE, item

OTHER = "Lectura rural y escuela en el altiplano"
RECORDS = [
    item(DOI="10.1000/riego1", ISSN="1111-1119", **{"updated-by": [{"type": "retraction"}]}),
    item(OTHER, "Vega, Juan", DOI="10.1000/lectura1", volume="", page=""),
    item(OTHER, "Vega, Juan", DOI="10.1000/lectura2", volume="", page="", issue="2"),
]


def article(title=TITLE, author="Paz, C", year="2016", pages="45-67"):
    journal = "Cuadernos de Hidrología Andina"
    fields = {
        "year": year,
        "title": title,
        "container_title": journal,
        "volume": "12",
        "page": pages,
    }
    return labelled(
        f"{author}. ({year}). {title}. {journal}, 12, {pages}.", author=author, **fields
    )


def records_file():
    return SimpleUploadedFile("records.json", json.dumps(RECORDS).encode())


@pytest.fixture
def grouped(team, run_jobs):
    """The team, with four `entries` in two documents that cite two works, and `groups()`."""
    lists = [article(), article(OTHER, "Vega, J")], [article(pages="45-76"), article(TITLE.upper())]
    team.entries = [entry for each in lists for entry in add_references(team.project, each)]

    def group_again():
        team.marta.post("works", 202)
        run_jobs()

    def groups():
        works = team.ana.get("works")["results"]
        ids = [each.pk for each in team.entries]
        found = (team.ana.get(f"works/{work['id']}")["reference_ids"] for work in works)
        return sorted([ids.index(pk) for pk in each] for each in found)

    team.group_again, team.groups = group_again, groups
    group_again()
    return team


@pytest.fixture
def matched(grouped, run_jobs):
    def match_again():
        grouped.marta.post("works/matches", 202)
        run_jobs()

    url = f"/api/v1/projects/{grouped.project.pk}/works/catalogues"
    grouped.records_id = grouped.marta.api.post(
        url, {"file": records_file()}, format="multipart"
    ).json()["id"]
    run_jobs()
    grouped.match_again = match_again
    match_again()
    return grouped
