from django import forms
from django.utils.translation import gettext_lazy as _

from annotation.core.projects.models import Project, Role
from annotation.core.projects.services import MAX_INVITATION_USES


class ProjectForm(forms.ModelForm):
    class Meta:
        model = Project
        fields = ["name", "queue_order", "double_share", "needs_review"]
        widgets = {"double_share": forms.NumberInput({"max": 100})}


class GuidelinesForm(forms.ModelForm):
    class Meta:
        model = Project
        fields = ["guidelines"]
        widgets = {"guidelines": forms.Textarea({"rows": 12, "dir": "auto"})}


class RoleForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices)


class MemberForm(RoleForm):
    username = forms.CharField(label=_("Username"), max_length=150)
    field_order = ["username", "role"]


class InvitationForm(RoleForm):
    uses = forms.IntegerField(
        label=_("For how many people"), min_value=1, max_value=MAX_INVITATION_USES, initial=1
    )
