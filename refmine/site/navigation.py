"""The site's main navigation. An app joins it by adding a line to SECTIONS."""

from typing import Any, NamedTuple

from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _


class Section(NamedTuple):
    title: str | Promise
    #: The section is shown as current on this route's path and on every path below it.
    route: str
    icon: str
    admins_only: bool = False
    #: In the admins' menu, since the bar has room for only so many.
    in_menu: bool = False


SECTIONS = [
    Section(_("Projects"), "projects:list", "folder"),
    Section(_("Parse"), "parsing:paste", "bolt"),
    Section(_("Models"), "registry:list", "cpu-chip", admins_only=True),
    Section(_("Dashboards"), "dashboards:home", "chart-bar"),
    Section(_("API"), "api:docs", "code-bracket"),
    Section(_("Users"), "accounts:users", "users", in_menu=True),
    Section(_("Catalogues"), "journals:catalogues", "book-open", in_menu=True),
    Section(_("Sources of records"), "works:sources", "rectangle-stack", in_menu=True),
    Section("GROBID", "grobid:switch", "arrows-right-left", in_menu=True),
    Section(_("Webhooks"), "webhooks:hosts", "paper-airplane", in_menu=True),
    Section(_("Operations"), "operations:overview", "server-stack", in_menu=True),
]


def navigation(request: HttpRequest) -> dict[str, Any]:
    def links() -> list[dict[str, Any]]:
        return [
            {**section._asdict(), "url": url, "current": f"{request.path}/".startswith(f"{url}/")}
            for section in SECTIONS
            if request.user.is_superuser or not (section.admins_only or section.in_menu)
            for url in [reverse(section.route)]
        ]

    # Templates call it, so fragments that show no navigation do not pay for it.
    return {"navigation": links}
