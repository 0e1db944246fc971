"""Who is asking, by password or by token, and whether they are a site admin."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions, permissions
from rest_framework.request import Request

from annotation.base.prepared import Slot, prepared
from annotation.core.accounts.models import Token, digest_of

# Noting every use would turn each read into a write.
_LAST_USE_PRECISION = timedelta(minutes=5)


class PasswordBackend(ModelBackend):
    def get_user(self, user_id: Any) -> User | None:
        return next(iter(_active_user(user_id)), None)


@prepared
def _active_user(pk: Slot) -> QuerySet[User]:
    # With the profile, since every page needs its language.
    return User.objects.select_related("profile").filter(pk=pk, is_active=True)


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        token = next(iter(_usable_token(digest_of(key))), None)
        if token is None:
            raise exceptions.AuthenticationFailed(_("The token is not valid, or was revoked."))
        now = timezone.now()
        if token.last_used_at is None or now - token.last_used_at > _LAST_USE_PRECISION:
            Token.objects.filter(pk=token.pk).update(last_used_at=now)
        return token.user, token


@prepared
def _usable_token(digest: Slot) -> QuerySet[Token]:
    return Token.objects.filter(digest=digest, user__is_active=True).select_related("user")


class IsSiteAdmin(permissions.BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        return request.user.is_superuser
