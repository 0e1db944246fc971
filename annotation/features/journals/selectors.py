"""Find a project's links, and the doubts that wait for a person."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Min, QuerySet, Subquery

from annotation.core.projects.access import not_found
from annotation.core.projects.extensions import Indexing
from annotation.core.projects.models import Project
from annotation.features.journals.models import Journal, Link, Linking
from refmine.journals.model import Outcome


@dataclass(frozen=True)
class Filters:
    """What is left blank or None filters nothing."""

    outcome: str = ""
    doubtful: bool | None = None
    #: The id of a journal's main edition, as the report gives it.
    journal: str = ""
    year: int | None = None
    language: str = ""


def linking_of(project: Project) -> Linking | None:
    return Linking.objects.select_related("catalogue", "job").filter(project=project).first()


def links_of(project: Project, filters: Filters | None = None) -> QuerySet[Link]:
    """Those to the project's current catalogue, less what has been marked as no reference."""
    filters = filters or Filters()
    conditions = {
        "outcome": filters.outcome,
        "is_doubtful": filters.doubtful,
        "journal__family": filters.journal,
        "year": filters.year,
        "entry__language": filters.language,
    }
    given = {name: value for name, value in conditions.items() if value not in ("", None)}
    catalogue = Subquery(Linking.objects.filter(project=project).values("catalogue"))
    return Link.objects.filter(
        project=project, catalogue=catalogue, entry__not_a_reference=False, **given
    )


def listed(project: Project, filters: Filters | None = None) -> QuerySet[Link]:
    links = links_of(project, filters).select_related("entry", "journal", "decided_by")
    return links.order_by("entry_id")


def get_link(project: Project, reference_id: int) -> Link:
    if link := listed(project).filter(entry__pk=reference_id).first():
        return link
    raise not_found()


def questions_of(project: Project) -> QuerySet[Any]:
    """The queue: each doubt once, with its `count` and its `first` reference, commonest first."""
    doubts = links_of(project, Filters(doubtful=True)).values("question")
    return doubts.annotate(count=Count("pk"), first=Min("entry")).order_by("-count", "first")


def indexing_of(project: Project) -> Indexing:
    if not (linking := linking_of(project)):
        return "", {}
    articles = links_of(project).exclude(outcome=Outcome.NOT_AN_ARTICLE)
    linked = Journal.objects.filter(
        catalogue=linking.catalogue, key__in=articles.values("journal__family")
    )
    titles = {journal.key: journal.record.title for journal in linked}
    pairs = articles.values_list("entry", "journal__family")
    return linking.catalogue.name, {
        entry: titles.get(family, family or "") for entry, family in pairs
    }


def journals_of(links: Sequence[Link]) -> dict[str, Journal]:
    """By key, the candidates of links to one catalogue."""
    keys = {each["id"] for link in links for each in link.found["candidates"]}
    rows = Journal.objects.filter(catalogue=links[0].catalogue_id, key__in=keys) if keys else ()
    return {row.key: row for row in rows}
