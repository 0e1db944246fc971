"""The frame of a project's pages."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from annotation.core.projects.access import Access
from annotation.core.projects.extensions import TABS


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
        for tab in TABS
        if access.role.includes(tab.role)
    }
    above = [url for url in urls if f"{request.path}/".startswith(f"{url}/")]
    current = max(above, key=len, default=None)
    return [{"title": title, "url": url, "current": url == current} for url, title in urls.items()]
