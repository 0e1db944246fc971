import threading

import pytest
from django.db import connection

from annotation.base.jobs import batches
from annotation.base.jobs.runner import claim
from annotation.base.jobs.services import enqueue
from tests.annotation.jobs.sample_kinds import add_groups


class Clock:
    now = 0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.mark.django_db
@pytest.mark.parametrize(("computing", "gap"), [(0, 4), (3, 4), (9, 9)])
def test_sqlite_is_left_alone_for_as_long_as_it_was_held(monkeypatch, computing, gap):
    monkeypatch.setattr(batches, "time", clock := Clock())
    monkeypatch.setattr(batches, "_pause", threading.local())
    run = claim(enqueue(add_groups.bind(count=1)).queue)
    with batches.batch(run):
        clock.now += 4
    clock.now += computing
    with batches.batch(run):
        assert clock.now - 4 == (gap if connection.vendor == "sqlite" else computing)
