from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from annotation.core.projects.models import Project
from training.apps.base.access import managed_projects
from training.apps.datasets.models import Dataset
from training.apps.datasets.services import visible_datasets
from training.apps.registry.access import visible_versions
from training.apps.registry.models import Version


class TargetForm(forms.Form):
    """Names a project that the user manages or, left blank, the site."""

    project = forms.ModelChoiceField(
        Project.objects.none(), label=_("For"), required=False, empty_label=_("The whole site")
    )

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        field = self.offer("project", managed_projects(user))
        if not user.is_superuser:
            field.empty_label = None

    def offer(self, name: str, rows: Any) -> Any:
        field: Any = self.fields[name]
        field.queryset = rows
        return field


class UploadForm(TargetForm):
    file = forms.FileField(
        label=_("Model archive"),
        help_text=_("A zip file as refmine offers it for download, a base, or an .amd file."),
    )
    field_order = ["file"]


class RollBackForm(TargetForm):
    promotion = forms.IntegerField()


class ChoiceForm(TargetForm):
    version = forms.ModelChoiceField(
        Version.objects.none(), label=_("Version"), required=False, empty_label=None
    )
    dataset = forms.ModelChoiceField(
        Dataset.objects.none(),
        label=_("Test on"),
        required=False,
        empty_label=_("The project’s approved references"),
    )

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(user, *args, **options)
        self.offer("version", visible_versions(user))
        self.offer("dataset", visible_datasets(user).ready())
