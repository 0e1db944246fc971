from typing import Any, cast

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from annotation.base import audit
from annotation.base.forms import refusals, submitted
from annotation.base.paging import page_of
from annotation.core.accounts.views.users import site_admin_required
from annotation.features.journals import catalogues
from annotation.features.journals.forms import FileForm, NewCatalogueForm, WebSettingsForm
from annotation.features.journals.models import Catalogue, WebSettings


@site_admin_required
def catalogue_list(request: HttpRequest) -> HttpResponse:
    form = NewCatalogueForm(submitted(request), request.FILES or None)
    if form.is_valid():
        catalogue = catalogues.create(cast(User, request.user), **form.cleaned_data)
        return redirect("journals:catalogue", catalogue.pk)
    found = Catalogue.objects.select_related("job")
    context = {"form": form, "catalogues": found, "web": WebSettings.current()}
    return render(request, "journals/catalogues.html", context)


@site_admin_required
def catalogue_page(request: HttpRequest, catalogue_id: int) -> HttpResponse:
    catalogue = catalogues.get_catalogue(catalogue_id)
    form = FileForm(submitted(request), request.FILES or None)
    if form.is_valid():
        with refusals(request):
            catalogues.take_file(catalogue, cast(User, request.user), **form.cleaned_data)
        return redirect("journals:catalogue", catalogue.pk)
    search = request.GET.get("search", "")
    context: dict[str, Any] = {
        "catalogue": catalogue,
        "job": catalogue.job,
        "form": form,
        "search": search,
        "page": page_of(request, catalogues.search(catalogue, search), 20),
    }
    return render(request, "journals/catalogue.html", context)


@site_admin_required
@require_POST
def delete_catalogue(request: HttpRequest, catalogue_id: int) -> HttpResponse:
    catalogues.delete(catalogues.get_catalogue(catalogue_id))
    return redirect("journals:catalogues")


@site_admin_required
def web_search(request: HttpRequest) -> HttpResponse:
    form = WebSettingsForm(submitted(request), instance=WebSettings.current())
    if form.is_valid():
        audit.save(form.instance)
        messages.success(request, _("Saved."))
        return redirect("journals:catalogues")
    return render(request, "journals/web_search.html", {"form": form})
