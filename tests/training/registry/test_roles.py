"""Every route of datasets, runs and the registry, tried by everyone who might."""

import re
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.test import Client

from tests.segmenters.variants import register_blind
from tests.training.gold import approve, articles, make_dataset
from tests.web.projects import make_project
from training.apps.evaluations.comparing import start_comparison as compare
from training.apps.registry.deployments import promote
from training.apps.registry.shipped import shipped_version
from training.apps.runs.services import start_comparison
from training.corpus.splits import Split

# Each may do what those after it may. A rival manages another project.
ADMIN, MANAGER, RIVAL, REVIEWER = PEOPLE = ("admin", "manager", "rival", "reviewer")
PROJECT, VERSION = {"project": "<project_id>"}, {"version": "<version_id>"}

#: Method and route: the last person who is let in, and the body.
PAGES = {
    "GET models": (RIVAL, {}),
    "GET models/upload": (ADMIN, {}),
    "POST models/upload": (ADMIN, {}),
    "POST models/compare": (MANAGER, PROJECT | VERSION),
    "POST models/promote": (MANAGER, PROJECT | VERSION),
    "POST models/promote?site": (ADMIN, VERSION),
    "POST models/roll-back": (MANAGER, PROJECT | {"promotion": 1}),
    "POST models/roll-back?site": (ADMIN, {"promotion": 1}),
    "POST models/segment-again": (MANAGER, PROJECT),
    "POST models/segment-again?site": (ADMIN, {}),
    "GET models/<version_id>": (MANAGER, {}),
    "POST models/<version_id>/change": (MANAGER, {"action": "archive"}),
    "POST models/<shipped_id>/change": (ADMIN, {"action": "archive"}),
    "GET models/comparisons/<comparison_id>": (MANAGER, {}),
    "GET models/datasets": (RIVAL, {}),
    "GET models/datasets/new/<source>": (ADMIN, {}),
    "GET models/datasets/new/projects": (RIVAL, {}),
    "GET models/datasets/<dataset_id>": (MANAGER, {}),
    "GET models/datasets/<site_dataset_id>": (ADMIN, {}),
    "POST models/datasets/<dataset_id>/delete": (MANAGER, {}),
    "GET models/runs": (RIVAL, {}),
    "GET models/runs/new": (ADMIN, {}),
    "POST models/runs/new": (ADMIN, {"datasets": "<dataset_id>", "architectures": "crf", "preset": "cpu", "seed": 1}),
    "GET models/runs/<run_id>": (MANAGER, {}),
    "POST models/runs/<run_id>/change": (MANAGER, {"action": "cancel"}),
    "GET models/runs/groups/<group>": (MANAGER, {}),
    "POST models/runs/groups/<group>/cancel": (MANAGER, {}),
    "GET projects/<project_id>/model": (MANAGER, {}),
    "POST projects/<project_id>/model": (MANAGER, {"retrain_after": 9}),
    "POST projects/<project_id>/model/retrain": (MANAGER, {}),
    "POST projects/<project_id>/model/compare-all": (MANAGER, {}),
}  # fmt: skip
API = {
    "GET datasets": (REVIEWER, {}),
    "POST datasets/snapshots": (MANAGER, {"project_ids": ["<project_id>"]}),
    "POST datasets/corpora": (ADMIN, {}),
    "POST datasets/syntheses": (ADMIN, {}),
    "GET datasets/<dataset_id>": (MANAGER, {}),
    "DELETE datasets/<dataset_id>": (MANAGER, {}),
    "GET datasets/<dataset_id>/archive": (MANAGER, {}),
    "GET datasets/<site_dataset_id>/archive": (ADMIN, {}),
    "GET models": (REVIEWER, {}),
    "POST models": (ADMIN, {}),
    "GET models/<version_id>": (MANAGER, {}),
    "PATCH models/<version_id>": (MANAGER, {"status": "archived"}),
    "DELETE models/<version_id>": (MANAGER, {}),
    "GET models/<version_id>/archive": (MANAGER, {}),
    "GET models/<site_version_id>/archive": (ADMIN, {}),
    "GET models/<shipped_id>/archive": (REVIEWER, {}),
    "GET comparisons": (REVIEWER, {}),
    "POST comparisons": (MANAGER, {"project_id": "<project_id>", "candidate_id": "<version_id>"}),
    "POST comparisons?site": (ADMIN, {"candidate_id": "<version_id>", "dataset_id": "<dataset_id>"}),
    "POST comparisons?data": (ADMIN, {"project_id": "<project_id>", "candidate_id": "<version_id>", "dataset_id": "<site_dataset_id>"}),
    "GET comparisons/<comparison_id>": (MANAGER, {}),
    "GET site/model": (ADMIN, {}),
    "PUT site/model": (ADMIN, {"version_id": None}),
    "POST site/model/roll-back": (ADMIN, {}),
    "POST site/model/segment-again": (ADMIN, {}),
    "GET projects/<project_id>/model": (MANAGER, {}),
    "PUT projects/<project_id>/model": (MANAGER, {"version_id": "<version_id>"}),
    "PUT projects/<rivals_project_id>/model": (ADMIN, {"version_id": "<version_id>"}),
    "POST projects/<project_id>/model/roll-back": (MANAGER, {}),
    "POST projects/<project_id>/model/retrain": (MANAGER, {}),
    "GET projects/<project_id>/model/automation": (MANAGER, {}),
    "PUT projects/<project_id>/model/automation": (MANAGER, {"retrain_after": 9}),
    "GET runs": (REVIEWER, {}),
    "POST runs": (ADMIN, {"dataset_ids": ["<dataset_id>"], "architectures": ["crf"]}),
    "GET runs/<run_id>": (MANAGER, {}),
    "DELETE runs/<run_id>": (MANAGER, {}),
}  # fmt: skip


@pytest.fixture
def world(team, site_admin, make_user):
    project, rival = team.project, make_user("rival")
    approve(team, articles(1))
    dataset, version = make_dataset(articles(2, Split.TRAIN), project), register_blind(project)
    promote(None, site_version := register_blind(label="page"), site_admin)
    run, _ = start_comparison(["crf", "bilstm"], [dataset], project=project, name="secreto")
    ids = {
        "project_id": project.pk,
        "rivals_project_id": make_project(rival, name="Otra").pk,
        "dataset_id": dataset.pk,
        "site_dataset_id": make_dataset(articles(3)).pk,
        "version_id": version.pk,
        "site_version_id": site_version.pk,
        "shipped_id": shipped_version().pk,
        "comparison_id": compare(project, version, dataset, None).pk,
        "run_id": run.pk,
        "group": run.group,
        "source": "synthesis",
    }
    people = dict(zip(PEOPLE, (site_admin, team.marta.user, rival, team.rita.user), strict=True))
    return SimpleNamespace(
        ids=ids,
        people=people,
        secrets=(project.name, "Artículos", "secreto", version.name, version.label),
    )


def filled(value, ids):
    if isinstance(value, dict):
        return {key: filled(each, ids) for key, each in value.items()}
    if isinstance(value, list):
        return [filled(each, ids) for each in value]
    return (
        re.sub(r"<(\w+)>", lambda name: str(ids[name[1]]), value)
        if isinstance(value, str)
        else value
    )


def send(client, prefix, request, body, ids):
    method, route = request.split()
    with transaction.atomic():
        reply = getattr(client, method.lower())(prefix + filled(route, ids), filled(body, ids))
        transaction.set_rollback(True)
    return reply


@pytest.mark.parametrize(
    ("table", "prefix"), [(PAGES, "/"), (API, "/api/v1/")], ids=["pages", "api"]
)
def test_each_route_lets_in_those_it_should_and_tells_outsiders_nothing(
    table, prefix, world, client_for, api_for
):
    wrong = []
    for person, user in world.people.items():
        client = (client_for if table is PAGES else api_for)(user)
        for request, (last, body) in table.items():
            reply = send(client, prefix, request, body, world.ids)
            is_let_in = reply.status_code not in (403, 404)
            if is_let_in != (PEOPLE.index(person) <= PEOPLE.index(last)) or reply.status_code in (
                405,
                500,
            ):
                wrong.append((person, request, reply.status_code))
            if person in (RIVAL, REVIEWER) and not reply.streaming:
                wrong += [
                    (person, request, secret) for secret in world.secrets if secret in reply.text
                ]
    for request, (_, body) in table.items():
        reply = send(Client(), prefix, request, {key: body[key] or "" for key in body}, world.ids)
        if reply.status_code != 401 and not reply.get("Location", "").startswith("/login"):
            wrong.append(("nobody", request, reply.status_code))
    assert wrong == []


def test_a_huge_id_is_not_found(world, api_for):
    ids, client = dict.fromkeys(world.ids, 10**30), api_for(world.people[ADMIN])
    named = {request: body for request, (_, body) in API.items() if "<" in f"{request}{body}"}
    assert {send(client, "/api/v1/", *each, ids).status_code for each in named.items()} == {
        400,
        404,
    }
