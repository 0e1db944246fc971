"""Delivery by a real worker, from a real web process."""

import pytest
import requests

from annotation.base.jobs.models import Job
from annotation.core.accounts.services import create_token
from annotation.features.webhooks.models import Delivery
from annotation.features.webhooks.services import allow_hosts
from tests.web.processes import Server, shared_database, wait_for, wait_for_job
from tests.web.projects import add_references, book

pytestmark = pytest.mark.django_db(transaction=True)


def test_an_event_outlives_the_web_process_and_a_receiver_that_is_down(
    team, settings, tmp_path, start_worker, new_receiver
):
    receiver = new_receiver()
    allow_hosts([receiver.host])
    secret = team.marta.post("webhooks", 201, url=receiver.url)["secret"]
    [entry] = add_references(team.project, [book()])
    web = Server(settings.DATA_DIR, tmp_path / "log", "--no-workers", **shared_database())
    try:
        requests.post(
            f"{web.wait_until_ready().url.rstrip('/')}{team.rita.base}/references/accept",
            json={"ids": [entry.pk]},
            headers={"Authorization": f"Token {create_token(team.rita.user, 'test')[1]}"},
            timeout=60,
        ).raise_for_status()
    finally:
        web.process.kill()
        web.process.wait()
    assert Delivery.objects.get().tries == []

    start_worker("--queue=cpu")
    assert "refused" in wait_for(lambda: Delivery.objects.get().tries, 120, 0.3)[0]["error"]
    receiver.start()
    wait_for(lambda: Delivery.objects.get().state == "delivered", 120, 0.3)
    [event] = receiver.events(secret)
    assert (event["type"], event["data"]["references"][0]["id"]) == (
        "references.approved",
        entry.pk,
    )


def test_slow_receivers_hold_up_neither_a_job_nor_another_receiver(
    team, start_worker, new_receiver
):
    slow, quick = new_receiver().start(), new_receiver().start()
    slow.answering.clear()
    allow_hosts([slow.host, quick.host])
    hooks = [team.marta.post("webhooks", 201, url=each.url)["id"] for each in (slow, slow, quick)]
    start_worker("--queue=cpu", "--concurrency=1")
    for hook in hooks[:2]:
        team.marta.post(f"webhooks/{hook}/test", 202)
    wait_for(lambda: len(slow.requests) == 2, 120)

    team.marta.post(f"webhooks/{hooks[2]}/test", 202)
    job = team.marta.post("references/accept-confident", 202, confidence=1)
    assert wait_for_job(Job.objects.get(pk=job["id"])).status == "succeeded"
    wait_for(lambda: quick.requests)
    assert [each.tries for each in Delivery.objects.filter(webhook__in=hooks[:2])] == [[], []]
