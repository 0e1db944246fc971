"""The share of a project's references that are indexed, and its most cited journals."""

from typing import Any

from django.db.models import Count, Q, QuerySet

from annotation.core.projects.models import Project
from annotation.features.journals.models import Journal, Link
from annotation.features.journals.selectors import Filters, links_of
from refmine.journals.model import Confirmation, Outcome

MOST_CITED = 20

_COUNTS = {
    "references": Count("pk"),
    # Books and theses are in no catalogue of journals, so they would only dilute the share.
    "articles": Count("pk", ~Q(outcome__in=[Outcome.NOT_AN_ARTICLE, Outcome.NO_JOURNAL_GIVEN])),
    "indexed": Count("journal"),
    "in_catalogo": Count("pk", Q(journal__is_vetted=True)),
    "unconfirmed": Count("pk", Q(confirmation=Confirmation.NONE)),
    "doubtful": Count("pk", Q(is_doubtful=True)),
}


def report_of(project: Project, filters: Filters) -> dict[str, Any]:
    links = links_of(project, filters)
    years, languages = (_by(links, column) for column in ("year", "entry__language"))
    totals = {name: sum(row[name] for row in years.values()) for name in _COUNTS}
    return {
        **_with_share(totals),
        "years": [{"year": year, **years[year]} for year in sorted(years, key=lambda y: -(y or 0))],
        "languages": [
            {"language": code, **languages[code]}
            for code in sorted(languages, key=lambda code: (-languages[code]["articles"], code))
        ],
        "journals": _most_cited(links),
    }


def _by(links: QuerySet[Link], column: str) -> dict[Any, dict[str, Any]]:
    rows: Any = links.values(column).annotate(**_COUNTS).order_by()
    return {row[column]: _with_share({name: row[name] for name in _COUNTS}) for row in rows}


def _with_share(counts: dict[str, int]) -> dict[str, Any]:
    share = round(counts["indexed"] / counts["articles"], 4) if counts["articles"] else None
    return {**counts, "share": share}


def _most_cited(links: QuerySet[Link]) -> list[dict[str, Any]]:
    """The print and online editions of a journal count as one."""
    counted = links.exclude(journal=None).values_list("journal__family", "catalogue")
    top = list(
        counted.annotate(count=Count("pk")).order_by("-count", "journal__family")[:MOST_CITED]
    )
    if not top:
        return []
    rows = Journal.objects.filter(catalogue=top[0][1], key__in=[key for key, _, _ in top])
    records = {row.key: row.record for row in rows}
    return [{"journal": records[key].to_dict(), "references": count} for key, _, count in top]
