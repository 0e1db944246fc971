from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from training.apps.datasets.models import ALL_FOR_TESTING, MAX_SEED, Dataset
from training.apps.datasets.services import visible_datasets
from training.apps.registry.access import visible_versions
from training.apps.registry.models import Version
from training.apps.runs.models import MAX_ENCODER_LENGTH, MAX_EPOCHS, MAX_NAME_LENGTH, Automation
from training.neural.plans import ARCHITECTURES, SMALL_ENCODER


class _Datasets(forms.ModelMultipleChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return _("%(name)s (%(count)s to learn from)") % {"name": obj, "count": obj.train_count}


class RunForm(forms.Form):
    datasets = _Datasets(
        Dataset.objects.none(), label=_("Datasets"), widget=forms.CheckboxSelectMultiple
    )
    architectures = forms.MultipleChoiceField(
        label=_("Architectures"),
        choices=[(name, _(title)) for name, title in ARCHITECTURES.items()],
        initial=["compact"],
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Choose several to compare them on the same data."),
    )
    parent = forms.ModelChoiceField(
        Version.objects.none(),
        label=_("Start from"),
        required=False,
        empty_label=_("Nothing: train from scratch"),
    )
    preset = forms.ChoiceField(
        label=_("Preset"),
        choices=[("cpu", _("Small, for a processor")), ("paper", _("As published, for a GPU"))],
    )
    encoder = forms.CharField(
        label=_("Pretrained encoder"),
        required=False,
        initial=SMALL_ENCODER,
        max_length=MAX_ENCODER_LENGTH,
        help_text=_(
            "Only for that architecture: a folder on the worker, or a name on Hugging Face, "
            "which the worker then downloads."
        ),
    )
    epochs = forms.IntegerField(
        label=_("Epochs"),
        required=False,
        min_value=1,
        max_value=MAX_EPOCHS,
        help_text=_("The usual number, if blank."),
    )
    seed = forms.IntegerField(label=_("Seed"), initial=1, min_value=0, max_value=MAX_SEED)
    name = forms.CharField(
        label=_("Name"), required=False, max_length=MAX_NAME_LENGTH, help_text=_("Optional.")
    )

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        fields: Any = self.fields
        fields["datasets"].queryset = (
            visible_datasets(user).ready().exclude(recipe__has_key=ALL_FOR_TESTING)
        )
        trainable = visible_versions(user).filter(is_available=True, settings__trainable=True)
        fields["parent"].queryset = trainable

    def clean(self) -> None:
        # The page hides the architectures once a parent is chosen, but still sends them.
        if self.cleaned_data.get("parent"):
            self.cleaned_data["architectures"] = []


class AutomationForm(forms.ModelForm):
    class Meta:
        model = Automation
        fields = ["retrain_after", "promote"]
