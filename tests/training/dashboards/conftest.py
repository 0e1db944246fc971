"""A test set, and two models whose every error is known in advance."""

import re
from dataclasses import replace
from itertools import count, islice
from types import SimpleNamespace

import pytest

from refmine.reference import Label, Reference, Span
from tests.web.projects import book, labelled
from training.corpus.splits import Split, split_of

HOSTILE = '=HYPERLINK("x") <mark data-label="title"><b>'
_PARTS = re.compile(r"(?P<author>.+?)\. \((?P<year>\d{4})\)\. (?P<title>[^.]+)")


class Reader:
    """Right on clean text, unless it is careless: then a Portuguese title becomes a source."""

    def __init__(self, name):
        self.name = name

    def segment(self, texts):
        return [self._read(text) for text in texts]

    def _read(self, text):
        errs = self.name == "careless" and "Leitura" in text
        match = _PARTS.match(text)
        title = Label.CONTAINER_TITLE if errs else Label.TITLE
        labels = {"author": Label.AUTHOR, "year": Label.YEAR, "title": title} if match else {}
        spans = tuple(Span(label, *match.span(name)) for name, label in labels.items())
        return Reference(text, spans, 0.35 if errs else 0.95)


def _portuguese(number):
    title = f"Leitura urbana {number}"
    return labelled(f"{HOSTILE}. (2008). {title}.", author=HOSTILE, year="2008", title=title)


def _for_testing(make, size, **facts):
    made = (replace(make(number), **facts) for number in count())
    return list(islice((each for each in made if split_of(each) == Split.TEST), size))


@pytest.fixture
def scored(team, run_jobs, monkeypatch):
    """Forty Spanish references in APA and five Portuguese in ABNT, scored with both readers."""
    from training.apps.datasets.services import create_dataset
    from training.apps.evaluations import scoring
    from training.apps.evaluations import services as evaluations
    from training.apps.registry.models import Version

    monkeypatch.setattr(scoring, "segmenter_of", lambda version: Reader(version.name))
    gold = _for_testing(book, 40, language="es", style="APA 7")
    gold += _for_testing(_portuguese, 5, language="pt", style="abnt")
    dataset = create_dataset("Prueba <i>andina</i>", gold, project=team.project)

    def add(name, architecture="crf", **fields):
        fields = {"project": team.project, "size": 2**20, **fields}
        version = Version.objects.create(name=name, architecture=architecture, **fields)
        evaluations.request(version, dataset)
        run_jobs()
        return evaluations.find(version, dataset)

    careless = add("careless")
    careful = add("=careful", "bilstm", parent=careless.version)
    return SimpleNamespace(dataset=dataset, careless=careless, careful=careful, add=add)
