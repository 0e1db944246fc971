from django import forms
from django.utils.translation import gettext_lazy as _

from annotation.features.webhooks.addresses import cleaned_host, validate_url
from annotation.features.webhooks.models import Event, Webhook


class NewWebhookForm(forms.ModelForm):
    events = forms.MultipleChoiceField(
        label=_("Events"),
        choices=Event.choices,
        initial=Event.values,
        widget=forms.CheckboxSelectMultiple,
    )

    class Meta:
        model = Webhook
        fields = ["url", "events"]
        widgets = {"url": forms.URLInput({"placeholder": "https://"})}

    def clean_url(self) -> str:
        if "url" in self.changed_data:
            validate_url(self.cleaned_data["url"])
        return str(self.cleaned_data["url"])


class WebhookForm(NewWebhookForm):
    class Meta(NewWebhookForm.Meta):
        fields = [*NewWebhookForm.Meta.fields, "is_active"]


class HostsForm(forms.Form):
    hosts = forms.CharField(
        label=_("Allowed hosts"),
        required=False,
        max_length=10_000,
        widget=forms.Textarea({"rows": 5, "spellcheck": "false"}),
        help_text=_("One a line, such as ojs.intranet. With a port, only that port is allowed."),
    )

    def clean_hosts(self) -> list[str]:
        return [cleaned_host(text) for text in self.cleaned_data["hosts"].split()]
