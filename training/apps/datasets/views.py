from collections.abc import Callable
from typing import Any

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from annotation.base.forms import refusals, submitted
from annotation.base.paging import page_of
from annotation.core.projects.access import not_found
from frontend.templatetags.ui import label_name, language_label
from refmine.metrics.tally import UNSTATED
from training.apps.base.access import managed_projects, one_of, require_manager
from training.apps.base.pages import section_page
from training.apps.datasets import forms, services
from training.apps.datasets.contents import read_references
from training.apps.datasets.models import Dataset, Source
from training.apps.datasets.services import visible_datasets
from training.corpus.splits import Split

_MAKERS: dict[str, tuple[Any, Callable[..., Dataset]]] = {
    Source.PROJECTS: (forms.SnapshotForm, services.snapshot_projects),
    Source.CORPUS: (forms.CorpusForm, services.upload_corpus),
    Source.SYNTHESIS: (forms.SynthesisForm, services.synthesise_from),
}
_BARS, _EXAMPLES = 10, 5


@section_page
@require_safe
def dataset_list(request: HttpRequest, user: User) -> HttpResponse:
    page = page_of(request, visible_datasets(user).select_related("project", "job"))
    return render(request, "datasets/list.html", {"page": page})


@section_page
def new_dataset(request: HttpRequest, user: User, source: str) -> HttpResponse:
    if source not in _MAKERS:
        raise not_found()
    if source != Source.PROJECTS:
        require_manager(user, None)
    form_class, make = _MAKERS[source]
    form = form_class(user, submitted(request), request.FILES or None)
    if form.is_valid():
        with refusals(request, form):
            return redirect(make(user, **form.cleaned_data))
    context = {"form": form, "source": source, "sources": Source.choices}
    return render(request, "datasets/new.html", context)


@section_page
@require_safe
def dataset_page(request: HttpRequest, user: User, dataset_id: int) -> HttpResponse:
    dataset = one_of(visible_datasets(user), dataset_id)
    context: dict[str, Any] = {
        "dataset": dataset,
        "projects": managed_projects(user).filter(pk__in=dataset.recipe.get("projects", ())),
    }
    if dataset.is_ready:
        context["makeup"] = [
            _bars(_("Languages"), dataset.makeup["languages"], language_label),
            _bars(_("Citation styles"), dataset.makeup["styles"], str),
            _bars(_("Fields"), dataset.makeup["labels"], label_name),
        ]
        with refusals(request):
            context["examples"] = read_references(dataset, Split.TRAIN, _EXAMPLES)
    return render(request, "datasets/dataset.html", context)


@section_page
@require_POST
def delete_dataset(request: HttpRequest, user: User, dataset_id: int) -> HttpResponse:
    dataset = one_of(visible_datasets(user), dataset_id)
    with refusals(request):
        services.delete_dataset(dataset)
        return redirect("datasets:list")
    return redirect(dataset)


def _bars(title: str, counts: dict[str, int], name_of: Callable[[Any], str]) -> dict[str, Any]:
    # Sorted again, since PostgreSQL does not keep an object's order.
    rows = [
        {"key": key, "name": _("Not stated") if key == UNSTATED else name_of(key), "count": count}
        for key, count in sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    ]
    return {"title": title, "rows": rows[:_BARS], "rest": rows[_BARS:]}
