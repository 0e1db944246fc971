"""Projects, their usual cast, and a shorthand for the editor's API."""

import uuid
from types import SimpleNamespace

import pytest

from refmine.reference import Label, Reference, Span


def make_project(manager=None, *, annotators=(), reviewers=(), **fields):
    from annotation.core.projects.models import Project

    project = Project.objects.create(**{"name": "Revista Andina", **fields})
    roles = {
        "manager": [manager] if manager else [],
        "annotator": annotators,
        "reviewer": reviewers,
    }
    for role, users in roles.items():
        for user in users:
            project.memberships.create(user=user, role=role)
    return project


def add_references(project, references, name="bibliografía.txt"):
    """A Reference keeps its spans, as a model's reading; a str is segmented by the site's model."""
    from annotation.features.imports import services

    given = [Reference(each) if isinstance(each, str) else each for each in references]
    document = services.add_references(project, given, name=name, model_name="test-model")
    return list(document.entries.order_by("place"))


def labelled(text, confidence=0.5, **values):
    """A reference whose fields are the first places where these values stand."""
    spans = [
        Span(Label(name.replace("_", "-")), text.index(value), text.index(value) + len(value), 0.9)
        for name, value in values.items()
    ]
    return Reference(text, tuple(sorted(spans, key=lambda span: span.start)), confidence)


def book(number=0, confidence=0.5):
    title = f"Lectura rural {number}"
    text = f"Vega, J. (2019). {title}. Lima: Siglo del Sur."
    return labelled(text, confidence, author="Vega, J", year="2019", title=title)


def values(reference):
    """The fields of a reference from the API, as {label: text}."""
    return {s["label"]: reference["text"][s["start"] : s["end"]] for s in reference["spans"]}


class Member:
    """Someone working in a project through the API."""

    def __init__(self, user, api, project):
        self.user, self.api, self.base = user, api, f"/api/v1/projects/{project.pk}"

    def get(self, path, **query):
        response = self.api.get(f"{self.base}/{path}", query)
        assert response.status_code == 200, response.content
        return response.json()

    def post(self, path, expect=200, **body):
        response = self.api.post(f"{self.base}/{path}", body)
        assert response.status_code == expect, response.content
        return response.json() if response.content else None

    def open(self, entry):
        return self.get(f"references/{getattr(entry, 'pk', entry)}")

    def next(self, **options):
        return [reference["id"] for reference in self.post("queue/next", **options)["results"]]

    def listed(self, **filters):
        return [reference["id"] for reference in self.get("references", **filters)["results"]]

    def change(self, entry, route, expect=200, **body):
        """Send a change to the latest version, unless `version` says otherwise."""
        pk = getattr(entry, "pk", entry)
        body.setdefault("save_id", str(uuid.uuid4()))
        if "version" not in body:
            body["version"] = self.open(pk)["version"]
        return self.post(f"references/{pk}/{route}", expect, **body)

    def save(self, entry, action, expect=200, **body):
        return self.change(entry, "save", expect, action=action, **body).get("reference")


@pytest.fixture
def team(make_user, api_for):
    """A project with the annotators ana and beto, the reviewer rita and the manager marta."""
    users = {name: make_user(name) for name in ("ana", "beto", "rita", "marta")}
    project = make_project(
        users["marta"], annotators=[users["ana"], users["beto"]], reviewers=[users["rita"]]
    )
    members = {name: Member(user, api_for(user), project) for name, user in users.items()}

    def configure(**fields):
        type(project).objects.filter(pk=project.pk).update(**fields)

    return SimpleNamespace(project=project, configure=configure, **members)


def approved_references(project):
    from annotation.core.references.selectors import Filters
    from annotation.core.references.streams import filtered_references

    return list(filtered_references(project, Filters(status="approved")))
