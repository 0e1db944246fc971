"""Every change to accounts, shared by the pages, the API and the commands."""

import secrets
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.core.accounts import counters, usernames
from annotation.core.accounts.models import Profile, SetupLink, Token, digest_of

MAILS_AN_HOUR = 5


def site_admins() -> QuerySet[User]:
    return User.objects.filter(is_superuser=True, is_active=True)


def find_users(search: str = "") -> QuerySet[User]:
    users = User.objects.order_by("username")
    fields = ("username", "first_name", "last_name", "email")
    for word in search.replace("\0", " ").split()[:5]:
        users = users.filter(Q(*[(f"{name}__icontains", word) for name in fields], _connector=Q.OR))
    return users


@transaction.atomic
def new_setup_path() -> str | None:
    """Replace the link for creating the first site admin. None if there is an admin."""
    SetupLink.objects.all().delete()
    if site_admins().exists():
        return None
    secret = secrets.token_hex(24)
    SetupLink.objects.create(digest=digest_of(secret))
    return reverse("accounts:setup", args=[secret])


def is_setup_link(secret: str) -> bool:
    return (
        not site_admins().exists() and SetupLink.objects.filter(digest=digest_of(secret)).exists()
    )


@transaction.atomic
def create_first_admin(secret: str, user: User) -> bool:
    """Spend the link on saving this user as site admin. False if someone else just did."""
    spent, _counts = SetupLink.objects.filter(digest=digest_of(secret)).delete()
    if spent:
        user.is_superuser = True
        register(user)
    return bool(spent)


@transaction.atomic
def register(user: User) -> None:
    """Save the account that someone has filled in for themselves."""
    usernames.require_free(user.username)
    audit.save(user)


@transaction.atomic
def create_user(**fields: Any) -> User:
    """Add a user, who has no password until they follow a `password_link`."""
    usernames.require_free(User.normalize_username(fields["username"]))
    user = User.objects.create_user(**fields)
    audit.record("created", user)
    return user


@transaction.atomic
def update_user(user: User, **fields: Any) -> User:
    if "username" in fields:
        usernames.require_free(fields["username"], user)
    # Locked, or two admins could each demote the other at the same moment.
    admins = list(site_admins().select_for_update().values_list("pk", flat=True))
    for name, value in fields.items():
        setattr(user, name, value)
    if admins == [user.pk] and not (user.is_superuser and user.is_active):
        raise ValidationError(_("The site needs at least one active admin."))
    audit.save(user, fields)
    return user


def language_of(user: User) -> str:
    profile = getattr(user, "profile", None)
    return profile.language if profile else ""


def choose_language(user: User, language: str) -> None:
    user.profile, _created = Profile.objects.update_or_create(
        user=user, defaults={"language": language}
    )


def absolute_url(request: HttpRequest, path: str) -> str:
    """An address of this site to hand to someone else."""
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def password_link(request: HttpRequest, user: User) -> str:
    """Where the user can choose a password: once, and within PASSWORD_RESET_TIMEOUT."""
    audit.record("changed", user, "password_link")
    parts = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return absolute_url(request, reverse("accounts:choose-password", args=parts))


def mail_password_link(email: str) -> None:
    """Write to each active user with this address. The caller never learns whether any has it."""
    form = PasswordResetForm({"email": email})
    sent = counters.add(f"mail {email.casefold()}", timedelta(hours=1)).total
    if form.is_valid() and sent <= MAILS_AN_HOUR:
        form.save(
            domain_override=settings.PUBLIC_URL,
            subject_template_name="accounts/reset_subject.txt",
            email_template_name="accounts/reset_email.txt",
        )


def projects_for_tokens(user: User) -> QuerySet[Any]:
    """Those to which a user may limit a token."""
    model: Any = Token.project.field.related_model
    projects: QuerySet[Any] = model.objects.filter(is_deleted=False).order_by("name", "pk")
    return projects if user.is_superuser else projects.filter(memberships__user=user.pk)


def create_token(user: User, name: str, **limits: Any) -> tuple[Token, str]:
    """A new token and its secret, which cannot be had again."""
    secret = f"rm_{secrets.token_hex(24)}"
    token = user.tokens.create(name=name, prefix=secret[:9], digest=digest_of(secret), **limits)
    audit.record("created", token)
    return token, secret


def live_tokens(user: User) -> QuerySet[Token]:
    return user.tokens.exclude(expires_at__lte=timezone.now())


def revoke_tokens(user: User) -> None:
    for token in user.tokens.all():
        revoke_token(token)


def revoke_token(token: Token) -> None:
    audit.record("deleted", token)
    token.delete()
