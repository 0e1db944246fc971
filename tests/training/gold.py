"""Approved references, and datasets of them."""

from dataclasses import replace
from itertools import count, islice

from refmine.reference import Span
from tests.web.projects import labelled
from training.corpus.splits import split_of

_TOPICS = ("agua", "ciudad", "puerto", "escuela", "trabajo", "frontera", "memoria", "mercado")


def article(number, language="es"):
    words = [_TOPICS[number // 8**place % 8] for place in range(3)]
    title, year = "Sobre {}, {} y {}".format(*words), str(1950 + number % 70)
    text = f"Vega, J. ({year}). {title}. Revista Andina, 12, 33-48."
    values = {"container_title": "Revista Andina", "volume": "12", "page": "33-48"}
    reference = labelled(text, None, author="Vega, J", year=year, title=title, **values)
    spans = tuple(Span(*span[:3]) for span in reference.spans)
    return replace(reference, spans=spans, language=language)


def articles(how_many, side=None):
    every = map(article, count())
    return list(islice((each for each in every if side in (None, split_of(each))), how_many))


def approve(team, references):
    """Add references whose labels the reviewer then approves."""
    from tests.web.projects import add_references

    entries = add_references(team.project, [replace(each, confidence=0.5) for each in references])
    for entry in entries:
        team.rita.save(entry, "approve")
    return entries


def make_dataset(references, project=None):
    from training.apps.datasets.services import create_dataset

    return create_dataset("Artículos", references, project=project)
