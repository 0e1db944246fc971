"""Where a site admin sets the switch: a page, and the same in the API."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from rest_framework import generics, serializers

from annotation.base import audit
from annotation.base.forms import submitted
from annotation.base.summaries import summaries
from annotation.core.accounts.authentication import IsSiteAdmin
from annotation.core.accounts.views.users import site_admin_required
from annotation.features.grobid.models import Switch


class SwitchForm(forms.ModelForm):
    class Meta:
        model = Switch
        fields = ["is_open", "requests_per_minute"]


class SwitchSerializer(serializers.ModelSerializer):
    class Meta:
        model = Switch
        fields = SwitchForm.Meta.fields


@site_admin_required
def switch_page(request: HttpRequest) -> HttpResponse:
    form = SwitchForm(submitted(request), instance=Switch.current())
    if form.is_valid():
        audit.save(form.instance)
        messages.success(request, _("Saved."))
        return redirect("grobid:switch")
    address = request.build_absolute_uri("/").rstrip("/")
    context = {"form": form, "is_open": Switch.current().is_open, "address": address}
    return render(request, "grobid/switch.html", context)


@summaries(get="Read who may use GROBID's routes", patch="Open or close GROBID's routes")
class SwitchDetail(generics.RetrieveUpdateAPIView):
    """For site admins: whether GROBID's routes answer without a token, and how often."""

    serializer_class = SwitchSerializer
    permission_classes = [IsSiteAdmin]
    http_method_names = ["get", "patch", "head", "options"]

    def get_object(self) -> Switch:
        return Switch.current()

    def perform_update(self, serializer: Any) -> None:
        audit.update(serializer.instance, serializer.validated_data)
