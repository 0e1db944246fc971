"""Write this release's fixtures, which every later one must open: python -m tests.releases.make

Run it once for each release, and never again for one that has been published.
"""

import io
import json
import os
import sys
import tarfile
import tempfile
import uuid
import zipfile
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from unittest import mock

from refmine.site import startup
from tests.releases.reading import TOKEN, TRIAL

CATALOGUE = "folio_u;tit_propio;nombre_largo;issn_imp\n1;Revista Andina;Perú;\n2;Aula;Chile;\n"


def train_model(folder):
    """The shipped architecture, narrowed until it is small enough to keep."""
    from refmine.segmenters import archives
    from tests.training.neural import made_up
    from training.neural import runs

    plan = made_up.quick_plan("compact", epochs=12)
    shape = replace(plan.shape, vocabulary_size=200, vector_width=16, lstm=(16,))
    schedule = replace(plan.schedule, learning_rate=0.02)
    plan = replace(plan, name="tiny", shape=shape, schedule=schedule)
    (folder / "workspace").mkdir()
    runs.train(plan, made_up.data(), folder / "model", workspace=folder / "workspace")
    archives.pack(folder / "model", packed := io.BytesIO())
    return packed.getvalue()


class Person:
    def __init__(self, user):
        from rest_framework.test import APIClient

        self.api = APIClient(SERVER_NAME="localhost")
        self.api.force_authenticate(user)

    def ask(self, method, path, file=None, **body):
        """Also runs the jobs that the request starts, but for training."""
        from django.core.files.uploadedfile import SimpleUploadedFile

        from annotation.base.jobs.runner import run_waiting_jobs

        body |= {"file": SimpleUploadedFile(*file)} if file else {}
        reply = getattr(self.api, method)(
            f"/api/v1/{path}", body, format="multipart" if file else "json"
        )
        assert reply.status_code < 300, reply.content
        run_waiting_jobs("cpu")
        return reply.json() if reply.content else None

    def save(self, project, reference_id, action, **edits):
        path = f"{project}/references/{reference_id}"
        ticket = {"version": self.ask("get", path)["version"], "save_id": uuid.uuid4().hex}
        self.ask("post", f"{path}/save", action=action, **ticket, **edits)


def fill(model):
    from django.contrib.auth.models import User

    from annotation.core.accounts.models import Token, digest_of
    from annotation.core.accounts.services import choose_language
    from tests.training.gold import articles

    users = [
        User.objects.create_user(name, is_superuser=name == "admin")
        for name in ("admin", "ana", "beto")
    ]
    Token.objects.create(user=users[0], name="fixture", digest=digest_of(TOKEN))
    choose_language(users[1], "es")
    admin, ana, beto = map(Person, users)
    project = "projects/{id}".format(
        **admin.ask("post", "projects", name="Revista Andina", double_share=100)
    )
    for name in ("ana", "beto"):
        admin.ask("post", f"{project}/members", username=name, role="annotator")
    admin.ask("post", f"{project}/invitations", role="reviewer")
    gold = "\n".join(json.dumps(each.to_dict()) for each in articles(30)).encode()
    admin.ask("post", f"{project}/documents", ("oro.jsonl", gold), labels_approved=True)
    admin.ask("post", f"{project}/documents", text="\n".join(TRIAL), name="añadido.txt")
    first, second = (
        each["id"] for each in ana.ask("post", f"{project}/queue/next", count=2)["results"]
    )
    ana.save(project, first, "accept", comment="¿Es un libro?")
    beto.save(project, first, "accept", spans=[])
    ana.save(project, second, "draft", spans=[{"label": "note", "start": 0, "end": 4}])
    # Its id must never be given out again.
    deleted = admin.ask("post", f"{project}/documents", text=TRIAL[0])
    admin.ask("delete", f"{project}/documents/{deleted['id']}")

    catalogue = admin.ask(
        "post", "catalogues", ("revistas.csv", CATALOGUE.encode()), name="Revistas"
    )
    admin.ask("post", f"{project}/journals/links", catalogue_id=catalogue["id"])
    admin.ask("post", "batches", ("lista.txt", "\n".join(TRIAL).encode()))
    admin.ask("patch", "grobid", requests_per_minute=30)
    dataset = admin.ask("post", "datasets/snapshots", name="Oro", project_ids=[1])
    base = admin.ask("post", f"{project}/rules/bases/from-approved")
    base_id = admin.ask("get", f"jobs/{base['id']}")["result"]["version_id"]
    admin.ask("put", f"{project}/rules/helpers", automaton_id=None, base_id=base_id)
    tiny = admin.ask("post", "models", ("tiny.zip", model))
    admin.ask("post", "comparisons", candidate_id=tiny["id"], dataset_id=dataset["id"])
    admin.ask("put", f"{project}/model", version_id=tiny["id"])
    admin.ask("put", f"{project}/model/automation", retrain_after=1000)
    # Cancelled, since a fine-tuned model carries more references than the fixtures have room for.
    runs = admin.ask("post", "runs", dataset_ids=[dataset["id"]], parent_id=tiny["id"])
    admin.ask("post", f"jobs/{runs['results'][0]['job']['id']}/cancel")


def add_records_and_works():
    """What sites have held since 0.2.0."""
    from django.contrib.auth.models import User

    from annotation.features.webhooks.models import Webhook

    admin, project = Person(User.objects.get(username="admin")), "projects/1"
    admin.ask("get", f"{project}/changes")
    admin.save(project, 1, "approve", record={"publisher": "Siglo del Sur"})
    admin.ask("patch", f"{project}/documents/1", title="El oro", doi="10.5555/oro", checked=True)
    item = admin.ask("get", f"{project}/references?document=1")["results"][1]["csl"]
    records = json.dumps([item | {"DOI": "10.5555/citada"}]).encode()
    admin.ask("post", f"{project}/works/catalogues", ("obras.json", records))
    admin.ask("post", f"{project}/works")
    admin.ask("post", f"{project}/works/matches")
    # Turned off, so that no site that opens the fixture sends anything.
    hook = {"url": "https://receiver.invalid/", "events": ["document.checked"], "is_active": False}
    Webhook.objects.create(project_id=1, secret="whsec_bm90LWEtc2VjcmV0", **hook)


def leave_jobs_unfinished():
    """A job of most kinds waits. The first import and batch have read their files into chunks."""
    from django.contrib.auth.models import User

    from annotation.base.jobs import sharing
    from annotation.base.jobs.attempts import stopping
    from annotation.base.jobs.models import Job

    admin = Person(User.objects.get(username="admin"))
    table = "id,referencia\n" + "".join(f'{n},"{text}"\n' for n, text in enumerate(TRIAL))
    file = ("tabla.csv", table.encode())
    with mock.patch.object(sharing, "chunks_to_do", stop_as_a_worker_does):
        for path in ("projects/1/documents", "batches"):
            stopping.clear()
            admin.ask("post", path, file)
            Job.objects.filter(status="queued").update(queue="held")
    admin.ask("post", "projects/1/documents", file)
    admin.ask("post", "batches", file)
    admin.ask("post", "catalogues", ("revistas.csv", CATALOGUE.encode()), name="Otras")
    admin.ask("post", "projects/1/journals/links", catalogue_id=1)
    admin.ask("post", "datasets/snapshots", name="Otro", project_ids=[1])
    admin.ask("post", "projects/1/rules/bases/from-approved")
    admin.ask("post", "projects/1/references/segment-again")
    admin.ask("post", "projects/1/references/accept-confident", confidence=0.0)
    admin.ask("delete", "projects/1/documents/2")
    admin.ask("delete", "projects/{id}".format(**admin.ask("post", "projects", name="Otra")))
    Job.objects.filter(queue="held").update(queue="cpu")


def stop_as_a_worker_does(*_):
    from annotation.base.jobs.attempts import Interrupted, stopping

    stopping.set()
    raise Interrupted


def forget_this_machine():
    from django.db import connection

    from annotation.base.jobs.models import Job

    assert not Job.objects.filter(status__in=["running", "failed"]).values_list("kind", "error")
    Job.objects.update(worker="")
    connection.cursor().execute("VACUUM")
    connection.close()


def check_anonymous(name, content):
    for sign in (str(Path.cwd()), sys.prefix, f"{tempfile.gettempdir()}/"):
        assert sign.encode() not in content, f"{name} holds {sign}"
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as zipped:
            for member in zipped.namelist():
                check_anonymous(f"{name}/{member}", zipped.read(member))


def pack_data_folder(data, path):
    """Without the secret key, which a site makes again."""
    with tarfile.open(path, "w:xz") as packed:
        for file in [data / "refmine.sqlite3", *sorted(data.glob("files/**/*"))]:
            if file.is_file():
                check_anonymous(file.name, content := file.read_bytes())
                member = tarfile.TarInfo(str(file.relative_to(data)))
                member.size = len(content)
                packed.addfile(member, io.BytesIO(content))


def main():
    (out := Path(__file__).with_name(version("refmine"))).mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.pop("DATABASE_URL", None)
        os.environ.pop("CELERY_BROKER_URL", None)
        os.environ["REFMINE_DATA_DIR"] = str(data := Path(scratch, "data"))
        startup.start_django()
        startup.migrate()

        from refmine.segmenters import load_segmenter
        from refmine.site.backup.writing import write_backup

        model = train_model(Path(scratch))
        readings = load_segmenter(Path(scratch, "model")).segment(TRIAL)
        spans = [[list(span[:3]) for span in each.spans] for each in readings]
        (out / "spans.json").write_text(f"{json.dumps(spans)}\n")
        fill(model)
        add_records_and_works()
        forget_this_machine()
        pack_data_folder(data, out / "data.tar.xz")
        with (out / "backup.zip").open("wb") as stream:
            write_backup(stream)
        leave_jobs_unfinished()
        forget_this_machine()
        pack_data_folder(data, out / "queued.tar.xz")


if __name__ == "__main__":
    main()
