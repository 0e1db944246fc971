"""Every route of route_table.py, with every role."""

import re
import uuid
from datetime import timedelta
from functools import cache

import jsonschema
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.http import HttpResponse
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from drf_spectacular.generators import SchemaGenerator
from rest_framework.test import APIClient

from annotation.core.accounts.models import digest_of
from annotation.core.accounts.services import create_token
from annotation.core.projects.access import get_access
from annotation.core.references import bulk_jobs, saving
from annotation.core.references.changes import ChangeRequest
from annotation.core.references.models import Action
from annotation.core.references.selectors import Filters
from annotation.features.batches.services import submit
from tests.site.furnished import add_webhook
from tests.site.route_table import ACTORS, ADMIN, ANNOTATOR, ANYONE, IDS, RULES, USER
from tests.site.urlconf import routes
from tests.web.projects import add_references, book, make_project

SECRET_NAME = "Proyecto reservado"
METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
ROUTES = [(name, keys) for name, keys, _ in routes() if name in RULES]


class World:
    """A project with one of everything, and one actor of each standing."""

    def __init__(self, make_user):
        users = {name: make_user(name, is_superuser=name == ADMIN) for name in ACTORS[1:]}
        # An id that no token has, since the routes of both call theirs `pk`.
        other = make_user("other", id=10**6)
        project = make_project(
            users["manager"],
            annotators=[users["annotator"], other],
            reviewers=[users["reviewer"]],
            name=SECRET_NAME,
            double_share=100,
        )
        entry, _next, double = add_references(project, [book(number) for number in range(3)])
        for user in (users["annotator"], other):
            request = ChangeRequest(double.pk, "1.0", "first")
            saving.save(get_access(user, project.pk), request, Action.ACCEPT, {"comment": "Hecho"})
        project.entries.exclude(pk=double.pk).update(is_double=False)
        invitation = project.invitations.create(
            digest=digest_of("open"),
            created_by=users["manager"],
            expires_at=timezone.now() + timedelta(1),
        )
        job = bulk_jobs.accept_confident(get_access(users["manager"], project.pk), 1, Filters())
        self.users, self.outsiders_project = users, make_project(users[USER])
        self.tokens = {name: create_token(user, "walk")[1] for name, user in users.items()}
        self.values = {
            "project_id": project.pk,
            "reference_id": entry.pk,
            "document_id": entry.document_id,
            "part_number": 1,
            "member_id": project.memberships.get(user=other).pk,
            "invitation_id": invitation.pk,
            "job_id": job.pk,
            "acceptance_id": job.pk,
            **add_webhook(project),
            "batch_id": submit(other, file=SimpleUploadedFile("a.txt", b"a"), split="auto").pk,
            "pk": other.pk,
            "secret": "open",
            "language": "es",
            "uidb64": "x",
            "token": "x",
        }

    def send(self, actor, name, parameters, method, body=None, **changed):
        """One request, whose effects are undone."""
        url = reverse(name, kwargs={key: (self.values | changed)[key] for key in parameters})
        body = {
            key: [self.values["reference_id"]] if value is IDS else value
            for key, value in (body or {}).items()
        }
        with transaction.atomic():
            if url.startswith("/api/"):
                token = self.tokens.get(actor)
                client = APIClient(headers={"Authorization": f"Token {token}"} if token else {})
            else:
                client = Client()
                if actor != ANYONE:
                    client.force_login(self.users[actor])
            response = getattr(client, method.lower())(url, body)
            if response.streaming:
                response = read_whole(response)
            transaction.set_rollback(True)
        return response


def read_whole(streamed):
    response = HttpResponse(streamed.getvalue(), headers=streamed.headers)
    response.request = streamed.request
    return response


@pytest.fixture
def world(make_user):
    return World(make_user)


@pytest.mark.parametrize(("name", "parameters"), ROUTES, ids=[name for name, _ in ROUTES])
def test_each_role_gets_what_it_should_and_outsiders_learn_nothing(world, name, parameters):
    for method, rule in RULES[name].items():
        # Making the schema is slow, and it is the same for all.
        for actor in ACTORS[:1] if name == "api:schema" else ACTORS:
            response = world.send(actor, name, parameters, method, rule.body)
            case = f"{method} as {actor}: {response.status_code} {response.content[:200]}"
            if ACTORS.index(actor) >= ACTORS.index(rule.least):
                assert response.status_code in (
                    [rule.status] if rule.status else range(200, 303)
                ), case
                assert not response.get("Location", "").startswith("/login?"), case
            else:
                assert response.status_code == refusal(actor, name, parameters), case
            if actor in (ANYONE, USER) and name != "projects:join":
                assert SECRET_NAME not in response.text, case
            check_against_schema(response, method)
        if rule.least in ACTORS[ACTORS.index(ANNOTATOR) : -1]:
            check_nothing_can_be_guessed(world, name, parameters, method, rule.body)
    if name.startswith("api:"):
        assert world.send(ADMIN, name, parameters, "OPTIONS").status_code in (200, 405)
    if {"project_id", "job_id"} & set(parameters):
        for method in set(METHODS) - set(RULES[name]):
            assert world.send(USER, name, parameters, method).status_code in (404, 405), method
            if name.startswith("api:"):
                assert world.send(ADMIN, name, parameters, method).status_code == 405, method


def refusal(actor, name, parameters):
    if actor == ANYONE:
        takes_token = name.startswith(("api:", "grobid:")) and name != "grobid:switch"
        return 401 if takes_token else 302
    is_hidden = "job_id" in parameters or (actor == USER and "project_id" in parameters)
    return 404 if is_hidden else 403


def check_nothing_can_be_guessed(world, name, parameters, method, body):
    def answer(actor=USER, **changed):
        response = world.send(actor, name, parameters, method, body, **changed)
        return response.status_code, response.content

    hidden = answer()
    assert answer(project_id=10**30, job_id=uuid.uuid4()) == hidden
    if inner := [key for key in parameters if key not in ("project_id", "job_id")]:
        assert answer(project_id=world.outsiders_project.pk) == hidden
        assert answer(ADMIN, **{key: unknown_like(world.values[key]) for key in inner}) == hidden


def unknown_like(value):
    return uuid.uuid4() if isinstance(value, uuid.UUID) else 10**30


@cache
def schema():
    return with_nulls(SchemaGenerator().get_schema(public=True))


def with_nulls(node):
    """OpenAPI 3.0's `nullable` as JSON Schema, which here also refuses undescribed keys."""
    if isinstance(node, list):
        return [with_nulls(each) for each in node]
    if not isinstance(node, dict):
        return node
    plain = {key: with_nulls(value) for key, value in node.items()}
    if node.get("type") == "object" and "properties" in node:
        plain.setdefault("additionalProperties", False)
    return {"anyOf": [plain, {"type": "null"}]} if node.get("nullable") else plain


def check_against_schema(response, method):
    url = response.request["PATH_INFO"]
    if not url.startswith("/api/v1/") or url.endswith(("/schema", "/docs")):
        return
    paths = schema()["paths"]
    matching = [path for path in paths if re.fullmatch(re.sub(r"{\w+}", "[^/]+", path), url)]
    path = min(matching, key=lambda path: path.count("{"))
    described = paths[path][method.lower()]["responses"][str(response.status_code)]
    if response.content:
        shape = described["content"][response["Content-Type"].partition(";")[0]]["schema"]
        if response["Content-Type"] == "application/json":
            shape = shape | {"components": schema()["components"]}
            checker = jsonschema.FormatChecker()
            jsonschema.Draft7Validator(shape, format_checker=checker).validate(response.json())
