from datetime import timedelta
from typing import Any, cast

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.models import User
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from annotation.core.accounts.attempts import password_attempt
from annotation.core.accounts.models import Token
from annotation.core.accounts.services import live_tokens, projects_for_tokens, revoke_tokens

PERSONAL_FIELDS = ["first_name", "last_name", "email"]
LANGUAGE_CHOICES = [("", _("Same as the browser")), *settings.LANGUAGES]

_LABELS = {
    "username": _("Username"),
    "first_name": _("Given name"),
    "last_name": _("Family name"),
    "email": _("E-mail"),
    "is_superuser": _("Site admin"),
    "is_active": _("Active"),
}
_HELP = {
    "username": "",
    "is_superuser": _("Manages users and sees every project."),
    "is_active": _("An inactive user cannot sign in or use the API. Their work is kept."),
}


class SignInForm(auth_forms.AuthenticationForm):
    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        with password_attempt(cast(HttpRequest, self.request), self.cleaned_data["username"]):
            return super().clean()


class ChoosePasswordForm(auth_forms.SetPasswordForm):
    """Someone who changes a password that has leaked may not think of their tokens."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # A link that no longer works has no user.
        if self.user and (count := live_tokens(self.user).count()):
            label = ngettext(
                "Also revoke my %(count)s API token", "Also revoke my %(count)s API tokens", count
            )
            self.fields["revoke_tokens"] = forms.BooleanField(
                label=label % {"count": count},
                required=False,
                help_text=_(
                    "Otherwise they stay valid. Revoke them if someone else may have had access."
                ),
            )

    def save(self, commit: bool = True) -> Any:
        if self.cleaned_data.get("revoke_tokens"):
            revoke_tokens(self.user)
        return super().save(commit)


class PasswordChangeForm(ChoosePasswordForm, auth_forms.PasswordChangeForm):
    def __init__(self, request: HttpRequest, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.request = request

    def clean_old_password(self) -> str:
        with password_attempt(self.request, self.user.get_username()):
            return super().clean_old_password()


class SetupForm(auth_forms.UserCreationForm):
    class Meta(auth_forms.UserCreationForm.Meta):
        labels = _LABELS
        help_texts = _HELP


class JoinForm(SetupForm):
    """The account of someone who follows an invitation link."""

    class Meta(SetupForm.Meta):
        fields = ("username", "first_name", "last_name", "email")


class ProfileForm(forms.ModelForm):
    language = forms.ChoiceField(label=_("Language"), choices=LANGUAGE_CHOICES, required=False)

    class Meta:
        model = User
        fields = PERSONAL_FIELDS
        labels = _LABELS


class NewUserForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ["username", *PERSONAL_FIELDS, "is_superuser"]
        field_classes = {"username": auth_forms.UsernameField}
        labels = _LABELS
        help_texts = _HELP


class UserForm(NewUserForm):
    class Meta(NewUserForm.Meta):
        fields = [*NewUserForm.Meta.fields, "is_active"]


class TokenForm(forms.ModelForm):
    days = forms.IntegerField(
        label=_("Days until it expires"),
        required=False,
        min_value=1,
        max_value=3650,
        help_text=_("Leave it blank for a token that lasts until it is revoked."),
    )

    class Meta:
        model = Token
        fields = ["name", "project", "days", "read_only"]
        labels = {"project": _("Project")}
        help_texts = {"name": _("Say what will use it, so that you know later which to revoke.")}

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        projects = cast(Any, self.fields["project"])
        projects.queryset, projects.empty_label = projects_for_tokens(user), _("All")

    def token_fields(self) -> dict[str, Any]:
        fields = dict(self.cleaned_data)
        days = fields.pop("days")
        return fields | {"expires_at": timezone.now() + timedelta(days) if days else None}
