"""The frame of a project's pages. Another app adds a tab with `add_tab` in its `ready`."""

from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from annotation.core.projects.access import Access
from annotation.core.projects.models import Role


class Tab(NamedTuple):
    #: Tabs are shown in this order.
    position: int
    title: str | Promise
    #: Takes the project's id. The tab is current on this route's path and on those below it.
    route: str
    role: Role = Role.ANNOTATOR


_TABS = [
    Tab(10, _("Overview"), "projects:overview"),
    Tab(20, _("References"), "references:list"),
    Tab(30, _("Documents"), "documents:list"),
    Tab(40, _("Progress"), "progress:page"),
    Tab(70, _("Guidelines"), "projects:guidelines"),
    Tab(80, _("Team"), "projects:team"),
    Tab(90, _("Settings"), "projects:settings", Role.MANAGER),
]


def add_tab(tab: Tab) -> None:
    _TABS.append(tab)
    _TABS.sort(key=lambda each: each.position)


def render_page(
    request: HttpRequest,
    access: Access,
    template: str,
    context: dict[str, Any] | None = None,
    *,
    status: int = 200,
) -> HttpResponse:
    """Render a template that extends projects/base.html."""
    frame = {"project": access.project, "access": access, "tabs": lambda: _tabs(request, access)}
    return render(request, template, frame | (context or {}), status=status)


def _tabs(request: HttpRequest, access: Access) -> list[dict[str, Any]]:
    urls = {
        reverse(tab.route, args=[access.project.pk]): tab.title
        for tab in _TABS
        if access.role.includes(tab.role)
    }
    above = [url for url in urls if f"{request.path}/".startswith(f"{url}/")]
    current = max(above, key=len, default=None)
    return [{"title": title, "url": url, "current": url == current} for url, title in urls.items()]
