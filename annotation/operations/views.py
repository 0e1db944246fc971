from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from annotation.base.paging import page_of
from annotation.core.accounts.views.users import site_admin_required
from annotation.operations import status
from annotation.operations.probes import broker_state

_ROWS = 20


@site_admin_required
@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    context = {
        "broker": broker_state(),
        "queues": status.queues(),
        "workers": status.workers(),
        "active": Paginator(status.active_jobs(), _ROWS).page(1),
        "page": page_of(request, status.failed_jobs(), _ROWS),
    }
    return render(request, "operations/overview.html", context)
