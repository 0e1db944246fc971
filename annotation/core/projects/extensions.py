"""What an app adds to a project's pages, from its `ready`: a tab, a panel, or figures."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from django.db.models import Exists
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _
from rest_framework.serializers import Serializer

from annotation.core.projects.models import Project, Role


class Tab(NamedTuple):
    #: Tabs are shown in this order.
    position: int
    title: str | Promise
    #: Takes the project's id. The tab is current on this route's path and on those below it.
    route: str
    role: Role = Role.ANNOTATOR


class PanelData(NamedTuple):
    """What a panel adds, under its name, to each reference that the editor is sent."""

    #: A subquery on `OuterRef("pk")`, the entry, so that one with no data costs no query.
    exists: Exists
    #: From the ids of the entries that have data, each one's data.
    load: Callable[[Collection[int]], dict[int, Any]]
    #: Describes the data in the API's schema.
    serializer: type[Serializer]


class PanelButton(NamedTuple):
    """Among the editor's tools and shortcuts. It calls the `toggle` of the panel's module."""

    title: str | Promise
    icon: str
    key: str


class EditorPanel(NamedTuple):
    #: Also the id of its element, which starts hidden.
    name: str
    #: The static path of its module: see `Panel` in js/editor/types.d.ts.
    script: str
    #: Under the "record", or under the "text".
    place: str = "record"
    data: PanelData | None = None
    button: PanelButton | None = None


#: A project's catalogue of journals, and by entry the title there of each article's journal, which
#: is empty if the catalogue lacks it.
Indexing = tuple[str, dict[int, str]]

INDEXERS: list[Callable[[Project], Indexing]] = []
PANELS: list[EditorPanel] = []
TABS = [
    Tab(10, _("Overview"), "projects:overview"),
    Tab(20, _("References"), "references:list"),
    Tab(30, _("Documents"), "documents:list"),
    Tab(40, _("Progress"), "progress:page"),
    Tab(70, _("Guidelines"), "projects:guidelines"),
    Tab(80, _("Team"), "projects:team"),
    Tab(90, _("Settings"), "projects:settings", Role.MANAGER),
]


def add_tab(tab: Tab) -> None:
    TABS.append(tab)
    TABS.sort(key=lambda each: each.position)


def add_panel(panel: EditorPanel) -> None:
    PANELS.append(panel)


def indexing_of(project: Project) -> Indexing:
    """For apps that cannot import the one that links journals."""
    return INDEXERS[0](project) if INDEXERS else ("", {})


def panel_data() -> dict[str, PanelData]:
    return {panel.name: panel.data for panel in PANELS if panel.data}
