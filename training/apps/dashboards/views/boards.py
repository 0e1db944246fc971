"""The list of test sets, and the tabs of one."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.functional import Promise
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from annotation.base.forms import refusals
from annotation.base.paging import page_of
from training.apps.base.access import manages_anything, one_of
from training.apps.dashboards import diagnoses, figures
from training.apps.dashboards.activity import activity_of, failures
from training.apps.dashboards.answers import answers
from training.apps.dashboards.board import Board, Contender
from training.apps.dashboards.cells import SMALL, Cell, heat_scale
from training.apps.dashboards.demo import is_demo
from training.apps.dashboards.views.frame import is_unchanged, numbers, user_of
from training.apps.datasets.services import visible_datasets
from training.apps.evaluations import access
from training.apps.evaluations import services as evaluations
from training.apps.registry.access import visible_versions
from training.apps.registry.shipped import installed_versions

_SETS_A_PAGE = 12
_LEADERS = 3


class Tab(NamedTuple):
    title: str | Promise
    #: Its CSV, and its template under dashboards/.
    table: str
    template: str
    #: Of the models shown or, on a tab about one model, of that one.
    figures: Callable[[Any], dict[str, Any]]
    is_about_one: bool = False


def _by(facet: str, title: str | Promise) -> Tab:
    return Tab(title, f"{facet}s", "groups", partial(figures.by_group, facet=facet))


TABS = {
    "overview": Tab(_("Overview"), "scores", "overview", figures.overview),
    "styles": _by("style", _("By style")),
    "languages": _by("language", _("By language")),
    "fields": _by("field", _("By field")),
    "noise": Tab(_("Noise"), "noise", "noise", figures.noise),
    "confusion": Tab(_("Confusions"), "confusion", "confusion", diagnoses.confusion, True),
    "calibration": Tab(_("Calibration"), "calibration", "calibration", diagnoses.calibration, True),
    "versions": Tab(_("Over versions"), "scores", "versions", figures.versions),
}


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if is_unchanged(request, activity := activity_of(user)):
        return HttpResponse(status=204)
    scored = access.visible_evaluations(user).defer("summary")
    sets = access.visible_test_sets(user).select_related("project")
    sets = sets.alias(scored=Exists(scored.filter(dataset=OuterRef("pk"))))
    page = page_of(request, sets.order_by("-scored", "-pk"), _SETS_A_PAGE)
    ranked = list(scored.filter(dataset__in=list(page)).order_by("-f1", "version_id"))
    cards = []
    for dataset in page:
        own = [each for each in ranked if each.dataset_id == dataset.pk]
        leaders = [
            (each.version.label, Cell(each.f1, each.f1_low, each.f1_high, each.references))
            for each in own[:_LEADERS]
        ]
        cards.append({"dataset": dataset, "models": len(own), "leaders": leaders})
    context = {
        "page": page,
        "cards": cards,
        "activity": activity,
        "is_manager": manages_anything(user),
    }
    shipped = next((each for each in page if each.is_shipped), None)
    if shipped and (board := Board.open(user, shipped.pk)).shown:
        context |= {"shipped": shipped, "answers": answers(board)}
    return render(request, "dashboards/home.html", context)


@require_safe
def board_tab(request: HttpRequest, dataset_id: int, name: str) -> HttpResponse:
    user, tab = user_of(request), TABS[name]
    chosen = numbers(request.GET.getlist("model"))
    board = Board.open(user, dataset_id, chosen)
    if is_unchanged(request, activity := activity_of(user, board.dataset)):
        return HttpResponse(status=204)
    focus = _focus(request, board) if tab.is_about_one else None
    listed = [focus] if focus else [] if name == "versions" else board.shown
    table = reverse("api:dashboard-table", args=[dataset_id, tab.table])
    context = {
        **_frame(request, board),
        "tabs": [_link(other, dataset_id, chosen, name) for other in TABS],
        "tab": tab,
        "name": name,
        "activity": activity,
        "focus": focus,
        "csv_url": _with_models(table, [each.version.pk for each in listed]),
    }
    if not board.shown:
        return render(request, "dashboards/board.html", context)
    context |= tab.figures(focus or board)
    return render(request, f"dashboards/{tab.template}.html", context)


@require_POST
def evaluate(request: HttpRequest, dataset_id: int) -> HttpResponse:
    user = user_of(request)
    dataset = one_of(visible_datasets(user), dataset_id)
    versions = [one_of(visible_versions(user), pk) for pk in numbers(request.POST.getlist("model"))]
    with refusals(request):
        count = sum(evaluations.request(version, dataset, user) is not None for version in versions)
        if count:
            started = ngettext("Evaluating %(count)s model.", "Evaluating %(count)s models.", count)
            messages.success(request, started % {"count": count})
        else:
            messages.info(request, gettext("Choose a model that has not been evaluated yet."))
    return redirect("dashboards:overview", dataset.pk)


def _frame(request: HttpRequest, board: Board) -> dict[str, Any]:
    installed_versions()  # on a new site nothing else may have registered them yet
    versions = {each.pk: each for each in visible_versions(user_of(request)) if each.is_available}
    failed = failures(board.dataset, versions)
    done = {each.version.pk for each in board.everyone} - set(failed)
    shown = {each.version.pk for each in board.shown}
    return {
        "board": board,
        "dataset": board.dataset,
        "is_demo": is_demo(board.dataset),
        "choices": [(each, each.version.pk in shown) for each in reversed(board.everyone)],
        "unscored": [each for pk, each in versions.items() if pk not in done],
        "failures": [(versions[pk].label, job) for pk, job in failed.items()],
        "small": SMALL,
        "heat_scale": heat_scale,
    }


def _focus(request: HttpRequest, board: Board) -> Contender | None:
    wanted = numbers(request.GET.getlist("focus"))
    return max(board.shown, key=lambda each: each.version.pk in wanted, default=None)


def _link(name: str, dataset_id: int, chosen: list[int], current: str) -> dict[str, Any]:
    url = _with_models(reverse(f"dashboards:{name}", args=[dataset_id]), chosen)
    return {"title": TABS[name].title, "url": url, "current": name == current}


def _with_models(url: str, version_ids: list[int]) -> str:
    return f"{url}?{urlencode({'model': version_ids}, doseq=True)}" if version_ids else url
