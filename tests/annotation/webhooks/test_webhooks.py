"""Events, and their delivery to a receiver that the test starts."""

import base64
import hmac
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.utils import timezone

from annotation.base.jobs.models import Job
from annotation.base.jobs.runner import claim, execute
from annotation.base.jobs.services import cancel
from annotation.core.documents.services import set_checked
from annotation.core.projects.access import get_access
from annotation.features.webhooks import sending, tasks
from annotation.features.webhooks.addresses import cleaned_host, guard_for
from annotation.features.webhooks.models import Delivery
from annotation.features.webhooks.services import allow_hosts
from refmine.net.errors import WebError
from tests.segmenters.variants import register_blind
from tests.training.gold import articles, make_dataset
from tests.web.projects import add_references, book, make_project
from training.apps.registry.deployments import promote
from training.apps.runs.services import start_comparison


def deliver():
    tasks.enqueue_due()
    while attempt := claim("cpu", aside=True):
        execute(attempt)


@pytest.fixture
def hook(team, new_receiver):
    receiver = new_receiver().start()
    allow_hosts([receiver.host])
    made = team.marta.post("webhooks", 201, url=receiver.url)

    def arrived():
        receiver.requests.clear()
        deliver()
        return [(event["type"], event["data"]) for event in receiver.events(made["secret"])]

    path = f"webhooks/{made['id']}"
    return SimpleNamespace(receiver=receiver, path=path, secret=made["secret"], arrived=arrived)


def test_a_delivery_is_signed_as_standard_webhooks_has_it(team, hook):
    team.marta.post(f"{hook.path}/test", 202)
    assert hook.arrived() == [("webhook.test", {"project_id": team.project.pk})]
    [(body, headers)] = hook.receiver.requests
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    digest = hmac.digest(base64.b64decode(hook.secret.removeprefix("whsec_")), signed, "sha256")
    assert headers["webhook-signature"] == f"v1,{base64.b64encode(digest).decode()}"
    assert hook.secret not in str(team.marta.get("webhooks"))


def test_documents_are_told_of_when_imported_failed_and_checked(team, hook, run_jobs):
    good = team.marta.post("documents", 202, text=book().text, name="Año", external_id="ojs-7")
    unreadable = {"file": SimpleUploadedFile("a.pdf", b"%PDF-1.7 and no more")}
    team.marta.api.post(f"{team.marta.base}/documents", unreadable, format="multipart")
    run_jobs()
    document = team.project.documents.get(pk=good["id"])
    set_checked(get_access(team.rita.user, team.project.pk), document, True)
    told = dict(hook.arrived())
    assert list(told) == ["document.imported", "document.failed", "document.checked"]
    named = {"document_id": good["id"], "external_id": "ojs-7", "name": "Año"}
    assert (named | {"references": 1}).items() <= told["document.imported"].items()
    assert "a.pdf" in told["document.failed"]["error"]
    assert told["document.checked"]["checked_by"]["name"] == "rita"

    revised = {"file": SimpleUploadedFile("b.txt", book(2).text.encode())}
    replace = f"{team.marta.base}/documents/{document.pk}/replace"
    team.marta.api.post(replace, revised, format="multipart")
    run_jobs()
    assert dict(hook.arrived())["document.imported"]["external_id"] == "ojs-7"


def test_approvals_share_an_event_until_it_is_sent(team, hook):
    ids = [entry.pk for entry in add_references(team.project, map(book, range(4)))]

    def approved():
        return [[each["id"] for each in data["references"]] for _type, data in hook.arrived()]

    team.ana.save(ids[3], "accept")
    team.rita.save(ids[0], "approve")
    team.rita.post("references/accept", ids=ids[1:3])
    assert approved() == [ids[:3]]
    team.rita.save(ids[0], "approve", record={"title": "Otro"})
    assert approved() == [ids[:1]]


def test_runs_and_promotions_are_told_of_to_their_own_projects(team, hook, site_admin):
    own, other = register_blind(team.project), make_project()
    promote(other, register_blind(other, "page"), site_admin)
    promote(None, own, site_admin)
    dataset = make_dataset(articles(5), team.project)
    runs = start_comparison(["crf", "bilstm"], [dataset], project=team.project, name="Uno")
    cancel(runs[0].job)
    (promoted, model), (finished, run) = hook.arrived()
    assert (promoted, model["model_id"]) == ("model.promoted", own.pk)
    assert (finished, run["run_id"], run["status"]) == ("run.finished", runs[0].pk, "cancelled")


def test_an_event_goes_with_its_transaction_and_only_where_it_is_wanted(team, hook):
    [entry] = add_references(team.project, [book()])
    with transaction.atomic():
        team.rita.save(entry, "approve")
        assert Delivery.objects.count() == 1
        transaction.set_rollback(True)
    team.marta.api.patch(f"{team.marta.base}/{hook.path}", {"events": ["run.finished"]})
    team.rita.save(entry, "approve")
    assert hook.arrived() == []


def test_delays_grow_until_it_is_given_up_and_a_replay_sends_it_again(team, hook):
    hook.receiver.status, delays = 500, []
    sent = team.marta.post(f"{hook.path}/test", 202)
    while Delivery.objects.filter(state="waiting").update(due_at=timezone.now()):
        deliver()
        if due_at := Delivery.objects.get().due_at:
            delays.append((due_at - timezone.now()).total_seconds())
    assert delays == pytest.approx(sorted(sending.DELAYS), abs=3)
    assert {headers["webhook-id"] for _, headers in hook.receiver.requests} == {sent["message_id"]}
    hook.receiver.status = 200
    assert hook.arrived() == []
    team.marta.post(f"{hook.path}/deliveries/{sent['id']}/replay", 202)
    assert len(hook.arrived()) == 1
    [logged] = team.marta.get(f"{hook.path}/deliveries")["results"]
    statuses = [each["status"] for each in logged["tries"]]
    assert (logged["state"], statuses) == ("delivered", [500] * (len(delays) + 1) + [200])
    assert Job.objects.filter(kind="send_webhooks").count() == 1


@pytest.mark.parametrize(("status", "stays_on"), [(307, True), (410, False)])
def test_a_redirect_is_not_followed_and_gone_turns_the_webhook_off(team, hook, status, stays_on):
    hook.receiver.status = status
    team.marta.post(f"{hook.path}/test", 202)
    assert len(hook.arrived()) == 1
    assert Delivery.objects.get().state == "waiting"
    assert team.marta.get(hook.path)["is_active"] == stays_on


def test_a_host_that_is_no_longer_allowed_is_refused_when_given_and_when_sent_to(team, hook):
    allow_hosts([])
    assert (
        "not a public address" in team.marta.post("webhooks", 400, url=hook.receiver.url)["detail"]
    )
    team.marta.post(f"{hook.path}/test", 202)
    assert hook.arrived() == []
    assert "not a public address" in Delivery.objects.get().tries[0]["error"]


@pytest.mark.parametrize(
    ("url", "allowed", "addresses", "passes"),
    [
        ("https://ojs.example/x", [], ["93.184.216.34"], True),
        ("https://ojs.example/x", [], ["93.184.216.34", "10.0.0.5"], False),
        ("https://ojs.example/x", [], ["::ffff:10.0.0.5"], False),
        ("https://ojs.example/x", [], ["169.254.0.9"], False),
        ("https://OJS.example:8443/x", ["Ojs.Example"], ["10.0.0.5"], True),
        ("https://ojs.example/x", ["ojs.example:443"], ["10.0.0.5"], True),
        ("http://ojs.example/x", ["ojs.example:443"], ["10.0.0.5"], False),
        ("https://a.ojs.example/x", ["ojs.example"], ["10.0.0.5"], False),
        ("http://[fd00::5]:81/x", ["[fd00::5]:81"], ["fd00::5"], True),
    ],
)
def test_the_guard_passes_public_addresses_and_allowed_hosts(url, allowed, addresses, passes):
    guard = guard_for(url, list(map(cleaned_host, allowed)), resolve=lambda _host: addresses)
    if passes:
        assert guard("any") == addresses
    else:
        with pytest.raises(WebError, match="not a public address"):
            guard("any")


@pytest.mark.parametrize(
    "text", ["https://ojs.example", "ojs.example/x", "*.example", "a@b", "a:b"]
)
def test_what_is_no_host_cannot_be_allowed(site_admin, api_for, text):
    assert api_for(site_admin).put("/api/v1/webhook-hosts", {"hosts": [text]}).status_code == 400
