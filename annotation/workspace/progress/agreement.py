"""How well a project's annotators agree, on what they labelled without seeing each other."""

from collections import Counter, defaultdict
from typing import Any

from django.contrib.auth.models import User

from annotation.core.projects.models import Project
from annotation.core.projects.people import person
from annotation.core.references import spans
from annotation.core.references.models import Pairing
from refmine.reference import Reference

#: The latest so many are measured: enough for two decimals, and quick enough for a page.
MAX_PAIRINGS = 2_000


def project_agreement(project: Project) -> dict[str, Any]:
    """Over all pairs of annotators together, and for each pair."""
    by_people = defaultdict(list)
    for pairing in project.pairings.order_by("-pk")[:MAX_PAIRINGS]:
        by_people[pairing.first_id, pairing.second_id].append(pairing)
    users = User.objects.in_bulk({pk for people in by_people for pk in people})
    every = [pair for pairs in by_people.values() for pair in pairs]
    return {
        "overall": _measured(every) if every else None,
        "pairs": [
            {"users": [person(users[pk]) for pk in people], **_measured(pairs)}
            for people, pairs in sorted(by_people.items(), key=lambda item: -len(item[1]))
        ],
    }


def _measured(pairings: list[Pairing]) -> dict[str, Any]:
    # It brings NumPy, which the server should not wait for when it starts.
    from refmine.metrics.agreement import agreement

    result = agreement(
        (_reading(each.text, each.first_spans), _reading(each.text, each.second_spans))
        for each in pairings
    )
    verdicts = [verdict for each in pairings for verdict in each.agreed.items()]
    agreed = Counter(name for name, is_agreed in verdicts if is_agreed)
    return {
        "references": result.references,
        "identical": sum(each.is_identical for each in pairings),
        **result.overall._asdict(),
        "fields": [{"label": label, **each._asdict()} for label, each in result.fields.items()],
        "corrections": [
            {"part": part, "references": count, "agreed": agreed[part]}
            for part, count in Counter(name for name, _is_agreed in verdicts).most_common()
        ],
    }


def _reading(text: str, stored: spans.Spans) -> Reference:
    return Reference(text, spans.loaded(stored))
