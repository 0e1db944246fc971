from typing import cast

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views.decorators.http import require_POST, require_safe

from annotation.base import audit
from annotation.base.forms import refusals, submitted
from annotation.base.paging import page_of
from annotation.core.accounts.views.users import site_admin_required
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Project, Role
from annotation.features.works import selectors, services, sources
from annotation.features.works.models import Services
from annotation.features.works.showing import shown_match
from annotation.features.works.views.frame import numbers_in, render_section

_LISTS = {
    "doubtful": pgettext_lazy("matches", "Doubtful"),
    "disagreeing": pgettext_lazy("matches", "With disagreements"),
    "accepted": pgettext_lazy("matches", "Accepted"),
    "rejected": pgettext_lazy("matches", "Rejected"),
}


class ServicesForm(forms.ModelForm):
    class Meta:
        model = Services
        fields = ["crossref_email", "openalex_key"]
        widgets = {
            "openalex_key": forms.PasswordInput({"autocomplete": "new-password"}, render_value=True)
        }


@project_page(Role.ANNOTATOR)
@require_safe
def match_list(request: HttpRequest, access: Access) -> HttpResponse:
    """`reference` shows one reference's match, and `last` is the one that was just decided."""
    found, counts = selectors.matches_of(access.project), selectors.match_counts(access.project)
    last = found.filter(pk__in=numbers_in(request.GET.getlist("last")), is_decided=True).first()
    if (show := request.GET.get("show", "")) not in _LISTS:
        show = "doubtful" if counts["doubtful"] else "accepted"
    if one := numbers_in(request.GET.getlist("reference")):
        found, show = found.filter(pk=one[0]), ""
    page = page_of(request, found.filter(selectors.MATCHES[show]) if show else found, 20)
    context = {
        "page": page,
        "show": show,
        "last": last,
        "lists": [(name, title, counts[name]) for name, title in _LISTS.items()],
        "matches": [(each, shown_match(each, each.entry)) for each in page],
        "catalogues": sources.catalogues_for(access.project.pk).select_related("job"),
        "services": Services.current().names,
    }
    return render_section(request, access, "matches", "matches", context)


@project_page(Role.MANAGER)
@require_POST
def start(request: HttpRequest, access: Access) -> HttpResponse:
    with refusals(request):
        services.start_matching(access)
    return redirect("works:matches", access.project.pk)


@project_page(Role.REVIEWER)
@require_POST
def decide(request: HttpRequest, access: Access, reference_id: int) -> HttpResponse:
    """`choice` is "undo", "none", or a candidate's position and its record's id."""
    choice, _space, record_id = request.POST.get("choice", "").partition(" ")
    if choice not in ("undo", "none") and not numbers_in([choice]):
        raise BadRequest
    with refusals(request):
        if choice == "undo":
            services.undo(access, reference_id)
        else:
            services.decide(
                access, reference_id, None if choice == "none" else int(choice), record_id
            )
    query = request.GET.copy()
    query["last"] = str(reference_id)
    return redirect(f"{reverse('works:matches', args=[access.project.pk])}?{query.urlencode()}")


@project_page(Role.MANAGER)
@require_POST
def project_catalogues(request: HttpRequest, access: Access) -> HttpResponse:
    _change_catalogues(request, access.project)
    return redirect("works:matches", access.project.pk)


@site_admin_required
@require_POST
def site_catalogues(request: HttpRequest) -> HttpResponse:
    _change_catalogues(request, None)
    return redirect("works:sources")


@site_admin_required
def site_sources(request: HttpRequest) -> HttpResponse:
    form = ServicesForm(submitted(request), instance=Services.current())
    if form.is_valid():
        audit.save(form.instance)
        messages.success(request, _("Saved."))
        return redirect("works:sources")
    context = {"form": form, "catalogues": sources.catalogues_for(None).select_related("job")}
    return render(request, "works/sources.html", context)


def _change_catalogues(request: HttpRequest, project: Project | None) -> None:
    """Add the `file`, or `delete` the one with that id."""
    user = cast(User, request.user)
    if gone := numbers_in(request.POST.getlist("delete")):
        services.delete_catalogue(project, user, gone[0])
        return
    with refusals(request):
        services.add_catalogue(project, user, forms.FileField().clean(request.FILES.get("file")))
