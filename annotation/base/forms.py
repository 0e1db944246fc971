"""Forms: their markup, their data, and the refusals that they show."""

from collections.abc import Iterator
from contextlib import contextmanager

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict

from frontend.causes import translated
from refmine.errors import RefmineError


class Renderer(TemplatesSetting):
    """`{{ form }}` and `{{ field.as_field_group }}` in the design system's markup."""

    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def submitted(request: HttpRequest) -> QueryDict | None:
    """The data to bind a form to: None unless it was sent."""
    return request.POST if request.method == "POST" else None


@contextmanager
def refusals(request: HttpRequest, form: forms.BaseForm | None = None) -> Iterator[None]:
    """Show a service's refusal on the form, or else as a message on the next page."""
    try:
        yield
    except (RefmineError, ValidationError) as error:
        refusal = (
            error if isinstance(error, ValidationError) else ValidationError(translated(str(error)))
        )
        if form is None:
            messages.error(request, refusal.messages[0])
        else:
            form.add_error(None, refusal)
