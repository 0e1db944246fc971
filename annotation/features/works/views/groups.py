from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from annotation.base.forms import refusals
from annotation.base.paging import page_of
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.features.works import selectors, services, showing
from annotation.features.works.reports import merged_record, records_of
from annotation.features.works.views.frame import numbers_in, render_section
from refmine.works.merging import MOST_MERGED
from refmine.works.profiles import names_of, surname_of
from refmine.works.reporting.corpus import label_of

_MOST_FOUND = 8


@project_page(Role.MANAGER)
@require_POST
def start(request: HttpRequest, access: Access) -> HttpResponse:
    services.start_grouping(access.project, access.user)
    return redirect("works:report", access.project.pk)


@project_page(Role.ANNOTATOR)
@require_safe
def work_list(request: HttpRequest, access: Access) -> HttpResponse:
    search = request.GET.get("search", "")
    page = page_of(request, selectors.works_of(access.project, search), 25)
    context = {"search": search, "page": page, "works": _labelled(access, list(page))}
    return render_section(request, access, "groups", "groups", context)


@project_page(Role.ANNOTATOR)
@require_safe
def work_page(request: HttpRequest, access: Access, work_id: int) -> HttpResponse:
    """Until someone searches, the works to join are those that name its first author."""
    members = selectors.members_of(access.project, work_id)
    item, page = merged_record(members[:MOST_MERGED]), page_of(request, members)
    search = request.GET.get("search") or "".join(map(surname_of, names_of(item)[:1]))
    others = selectors.works_of(access.project, search).exclude(work=work_id)[:_MOST_FOUND]
    corrected = showing.corrected_members(access.project.pk, work_id)
    context = {
        "work_id": work_id,
        "item": item,
        "label": label_of(item, page[0].text),
        "page": page,
        "members": [(entry, showing.offers_for(entry, work_id, corrected)) for entry in page],
        "search": search,
        "others": _labelled(access, list(others)) if search and access.can_review else [],
    }
    return render_section(request, access, "groups", "work", context)


@project_page(Role.REVIEWER)
@require_POST
def join(request: HttpRequest, access: Access, work_id: int) -> HttpResponse:
    if not (others := numbers_in(request.POST.getlist("other"))):
        raise BadRequest
    services.join(access, work_id, others[0])
    messages.success(request, _("The two are now one work."))
    return redirect("works:work", access.project.pk, work_id)


@project_page(Role.REVIEWER)
@require_POST
def part(request: HttpRequest, access: Access, work_id: int) -> HttpResponse:
    with refusals(request):
        services.part(access, work_id, numbers_in(request.POST.getlist("ids"))[:500])
        messages.success(request, _("The chosen references are now a work of their own."))
    return redirect("works:work", access.project.pk, work_id)


def _labelled(access: Access, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    records = records_of(access.project, [row["work"] for row in rows])
    return [row | {"label": records[row["work"]][1]} for row in rows if row["work"] in records]
