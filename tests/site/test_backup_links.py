"""A backup's hard links do not outlast it."""

import os
import signal
import subprocess

import pytest
from django.core.files.storage import FileSystemStorage

from refmine.site.backup.pinning import pinned, remove_abandoned_pins
from tests.web.processes import REFMINE, run_refmine, site_environment, wait_for


@pytest.fixture
def folder(tmp_path, settings):
    settings.DATA_DIR, settings.MEDIA_ROOT = tmp_path, tmp_path / "files"
    (tmp_path / "files/projects").mkdir(parents=True)
    (tmp_path / "files/projects/upload").write_bytes(os.urandom(2**20))
    return tmp_path


def links(folder):
    return (folder / "files/projects/upload").stat().st_nlink - 1


def test_an_interrupted_backup_leaves_no_links_for_good(folder):
    assert run_refmine(folder, "manage", "migrate").returncode == 0
    for ending, left in ((signal.SIGTERM, 0), (signal.SIGKILL, 1)):
        # Nobody reads the pipe, so the backup stops in the middle of the file.
        command, env = [*REFMINE, "backup", "-"], site_environment(folder)
        with subprocess.Popen(command, env=env, stdout=subprocess.PIPE) as backup:
            wait_for(lambda: links(folder))
            remove_abandoned_pins()
            assert links(folder) == 1
            backup.send_signal(ending)
            backup.communicate()
        assert links(folder) == left
    remove_abandoned_pins()
    assert links(folder) == 0


def test_the_next_backup_removes_the_first_releases_leftovers_and_nothing_of_a_persons(folder):
    contents = {
        "backup-k3_x9qab": "projects",
        "backup-20240131": "projects",
        "backup-lastweek": "x",
    }
    for name, inner in contents.items():
        (folder / name).mkdir(mode=0o700)
        (folder / name / inner).mkdir()
    with pinned(FileSystemStorage(folder / "files")):
        pass
    assert {each.name for each in folder.glob("backup-*")} == {"backup-20240131", "backup-lastweek"}
