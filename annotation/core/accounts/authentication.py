"""Who is asking, by password or by token, and whether they are a site admin."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions, permissions
from rest_framework.request import Request

from annotation.base.sql import Param, cached_query
from annotation.core.accounts.models import Profile, Token, digest_of

# Noting every use would turn each read into a write.
_LAST_USE_PRECISION = timedelta(minutes=5)


class PasswordBackend(ModelBackend):
    def get_user(self, user_id: Any) -> User | None:
        for user in _active_user(user_id):
            # Every page needs the language, so it comes in the same query.
            user.profile = Profile(pk=user.profile_id, language=user.language or "")
            return user
        return None


@cached_query
def _active_user(pk: Param) -> QuerySet[Any]:
    users = User.objects.filter(pk=pk, is_active=True)
    return users.annotate(profile_id=F("profile"), language=F("profile__language"))


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, int]:
        """The user, and the token's id."""
        now = timezone.now()
        for user in _token_owner(digest_of(key), now - _LAST_USE_PRECISION):
            if not user.is_use_noted:
                Token.objects.filter(pk=user.token_id).update(last_used_at=now)
            return user, user.token_id
        raise exceptions.AuthenticationFailed(_("The token is not valid, or was revoked."))


@cached_query
def _token_owner(digest: Param, since: Param) -> QuerySet[Any]:
    owners = User.objects.filter(tokens__digest=digest, is_active=True)
    return owners.annotate(token_id=F("tokens"), is_use_noted=Q(tokens__last_used_at__gte=since))


class IsSiteAdmin(permissions.BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        return request.user.is_superuser
