"""How well a project's annotators agree, on what they labelled without seeing each other."""

from collections import defaultdict
from typing import Any

from django.contrib.auth.models import User

from annotation.core.projects.models import Project
from annotation.core.projects.people import person
from annotation.core.references import spans
from refmine.reference import Reference

#: The latest so many are measured: enough for two decimals, and quick enough for a page.
MAX_PAIRINGS = 2_000


def project_agreement(project: Project) -> dict[str, Any]:
    """Over all pairs of annotators together, and for each pair."""
    by_people = defaultdict(list)
    for pairing in project.pairings.order_by("-pk")[:MAX_PAIRINGS]:
        first = Reference(pairing.text, spans.loaded(pairing.first_spans))
        second = Reference(pairing.text, spans.loaded(pairing.second_spans))
        by_people[pairing.first_id, pairing.second_id].append((first, second))
    users = User.objects.in_bulk({pk for people in by_people for pk in people})
    every = [pair for pairs in by_people.values() for pair in pairs]
    return {
        "overall": _measured(every) if every else None,
        "pairs": [
            {"users": [person(users[pk]) for pk in people], **_measured(pairs)}
            for people, pairs in sorted(by_people.items(), key=lambda item: -len(item[1]))
        ],
    }


def _measured(pairs: list[tuple[Reference, Reference]]) -> dict[str, Any]:
    # It brings NumPy, which the server should not wait for when it starts.
    from refmine.metrics.agreement import agreement

    result = agreement(pairs)
    return {
        "references": result.references,
        "identical": result.identical,
        **result.overall._asdict(),
        "fields": [{"label": label, **each._asdict()} for label, each in result.fields.items()],
    }
