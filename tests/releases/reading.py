"""What make.py puts in each release's fixtures, and how to tell that a site still has it."""

import json
import tarfile
import zipfile
from io import BytesIO
from pathlib import Path

from tests.deployment.client import Client

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/spans.json"))
#: The admin's, in these fixtures and nowhere else.
TOKEN = "not-a-secret"
TRIAL = [
    "Soto, B. (1984). El río y trabajo. Anales, 7, pp. 12-58.",
    "Vera, A. (2011). El puerto y ciudad. Aula, 3, pp. 21-44.",
]


def unpack_data_folder(release, folder, name="data"):
    with tarfile.open(release / f"{name}.tar.xz") as packed:
        packed.extractall(folder, filter="data")
    return folder


def assert_read_as_at_the_release(release, references):
    found = [
        [[span[name] for name in ("label", "start", "end")] for span in each["spans"]]
        for each in references
    ]
    assert all(found) and found == json.loads((release / "spans.json").read_text())


def assert_whole(release, server):
    """Reads from every part of the site, then writes."""
    admin = Client(server.url, TOKEN)
    counts = admin.get("projects/1/counts")
    assert (counts["total"], counts["to_review"], counts["left"]) == (32, 1, 1)
    (disputed,) = admin.get("projects/1/references?status=disputed")["results"]
    opened = admin.get(f"projects/1/references/{disputed['id']}")
    assert [each["text"] for each in opened["comments"]] == ["¿Es un libro?"]
    assert [each["action"] for each in opened["history"]] == ["accept", "accept", "predict"]
    assert [
        each["text"] for each in admin.get("projects/1/references?search=rio")["results"]
    ] == TRIAL[:1]
    assert len(admin.send("GET", "projects/1/export?format=jsonl").splitlines()) == 32
    assert len(admin.get("catalogues/1/journals")["results"]) == 2
    assert zipfile.ZipFile(BytesIO(admin.send("GET", "datasets/1/archive"))).testzip() is None
    (added,) = admin.get("audit?search=api:members+ana")["results"]
    assert added["changes"][0]["name"] == "ana in Revista Andina"
    (run,) = admin.get("runs")["results"]
    parsed = admin.post("parse", references=TRIAL, model=str(run["parent_id"]))["results"]
    assert_read_as_at_the_release(release, parsed)
    if release.name != "0.1.0":
        assert_has_records_and_works(admin)

    document = admin.post("projects/1/documents", text="Osei, C. (1999). El zorro y agua.")
    assert document["id"] == 4
    assert admin.finished(document["job_id"])["status"] == "succeeded"
    (added,) = admin.get("projects/1/references?search=zorro")["results"]
    assert added["model"].startswith("tiny@")


def assert_has_records_and_works(admin):
    first, second, *_others = admin.get("projects/1/references?document=1")["results"]
    assert (first["csl"]["publisher"], second["csl"]["DOI"]) == ("Siglo del Sur", "10.5555/citada")
    document = admin.get("projects/1/documents/1")
    assert (document["doi"], document["checked"]) == ("10.5555/oro", True)
    assert admin.get("projects/1/works")["results"]
    assert admin.get("projects/1/changes")["results"]
    assert admin.get("projects/1/webhooks")["results"][0]["events"] == ["document.checked"]
