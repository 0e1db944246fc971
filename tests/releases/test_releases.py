"""What each release wrote still opens. A failure here is mended in the code, never in a fixture."""

import csv
import json
import sqlite3
from contextlib import closing
from importlib.metadata import version
from uuid import UUID

import pytest

from tests.deployment.client import Client
from tests.releases import reading
from tests.web.processes import run_refmine

each_release = pytest.mark.parametrize("release", reading.RELEASES, ids=lambda path: path.name)


def test_this_release_has_its_fixtures():
    assert version("refmine") in [path.name for path in reading.RELEASES]


@each_release
def test_its_model_reads_as_it_did(release, tmp_path):
    (tmp_path / "list.txt").write_text("\n".join(reading.TRIAL))
    (model,) = reading.unpack_data_folder(release, tmp_path / "data").glob("files/models/*.zip")
    options = ("--split=lines", "--format=jsonl", f"--model={model}")
    finished = run_refmine(tmp_path, "parse", tmp_path / "list.txt", *options)
    reading.assert_read_as_at_the_release(release, map(json.loads, finished.stdout.splitlines()))


@each_release
def test_its_data_folder_opens(release, tmp_path, serve):
    reading.unpack_data_folder(release, tmp_path / "data")
    reading.assert_whole(release, serve())


@each_release
def test_its_backup_restores(release, tmp_path, serve):
    finished = run_refmine(tmp_path / "data", "restore", release / "backup.zip")
    assert finished.returncode == 0, finished.stderr
    reading.assert_whole(release, serve())


def test_the_first_releases_backup_restores_into_postgresql(tmp_path, serve, postgres):
    release, server = reading.RELEASES[0], {"DATABASE_URL": postgres.new_database()}
    finished = run_refmine(tmp_path / "data", "restore", release / "backup.zip", **server)
    assert finished.returncode == 0, finished.stderr
    reading.assert_whole(release, serve(**server))


@each_release
def test_the_jobs_that_it_left_queued_run(release, tmp_path, serve):
    reading.unpack_data_folder(release, tmp_path / "data", "queued")
    with closing(sqlite3.connect(tmp_path / "data" / "refmine.sqlite3")) as database:
        queued = database.execute("SELECT id, checkpoint FROM jobs_job WHERE status = 'queued'")
        checkpoints = {str(UUID(pk)): checkpoint for pk, checkpoint in queued}
    assert (len(checkpoints), sum(map(bool, checkpoints.values()))) == (12, 2)

    admin = Client(serve().url, reading.TOKEN)
    ended = [admin.finished(pk) for pk in checkpoints]
    assert [(job["kind"], job["error"]) for job in ended if job["status"] != "succeeded"] == []
    expected = [(text, str(number)) for number, text in enumerate(reading.TRIAL)]
    batches = [each["id"] for each in admin.get("batches")["results"][:2]]
    paths = [f"batches/{pk}/result?format=csv" for pk in batches]
    paths += [f"projects/1/export?format=csv&document={pk}" for pk in (4, 5)]
    for path in paths:
        rows = csv.DictReader(admin.send("GET", path).decode("utf-8-sig").splitlines())
        assert [(row["text"], row["id"]) for row in rows] == expected, path
