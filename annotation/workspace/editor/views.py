from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.templatetags.static import static
from django.urls import reverse
from django.views.decorators.http import require_safe

from annotation.base.validation import MAX_ID
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.extensions import PANELS
from annotation.core.projects.models import QueueOrder, Role
from annotation.core.projects.pages import render_page
from annotation.core.projects.people import person
from annotation.core.references.selectors import get_entry
from annotation.workspace.editor import variables
from annotation.workspace.editor.keys import LABEL_KEYS
from frontend.labels import LABEL_NAMES
from frontend.templatetags.ui import CONFIDENT, DOUBTFUL


class QueueForm(forms.Form):
    order = forms.ChoiceField(choices=QueueOrder.choices)
    document = forms.IntegerField(min_value=1, max_value=MAX_ID)


@require_safe
@project_page(Role.ANNOTATOR)
def annotate(request: HttpRequest, access: Access) -> HttpResponse:
    return _editor(request, access, "annotate")


@require_safe
@project_page(Role.REVIEWER)
def review(request: HttpRequest, access: Access) -> HttpResponse:
    return _editor(request, access, "review")


@require_safe
@project_page(Role.ANNOTATOR)
def reference(request: HttpRequest, access: Access, reference_id: int) -> HttpResponse:
    return _editor(request, access, "reference", get_entry(access, reference_id).pk)


def _editor(
    request: HttpRequest, access: Access, mode: str, reference_id: int | None = None
) -> HttpResponse:
    project, queue = access.project, _queue(request, access)
    setup = {
        "mode": mode,
        "api": f"/api/v1/projects/{project.pk}",
        "references": reverse("editor:reference", args=[project.pk, 0]).removesuffix("0"),
        "user": person(access.user),
        "referenceId": reference_id,
        "queue": queue,
        "labels": {
            label.value: {"name": LABEL_NAMES[label], "key": key}
            for label, key in LABEL_KEYS.items()
        },
        "panels": {
            panel.name: {"script": static(panel.script), "key": panel.button and panel.button.key}
            for panel in PANELS
        },
        **variables.described(),
        "doubtful": DOUBTFUL,
        "confident": CONFIDENT,
    }
    context = {
        "setup": setup,
        "panels": PANELS,
        **variables.choices(),
        "orders": QueueOrder.choices,
        "order_name": QueueOrder(queue["order"]).label,
        "document": project.documents.filter(pk=queue.get("document", 0)).first(),
    }
    return render_page(request, access, "editor/editor.html", context)


def _queue(request: HttpRequest, access: Access) -> dict[str, Any]:
    """What the address asks of the queue. Whatever is missing or makes no sense is left out."""
    form = QueueForm(request.GET)
    form.is_valid()
    return {"order": access.project.queue_order, **form.cleaned_data}
