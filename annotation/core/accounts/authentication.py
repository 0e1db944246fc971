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
from annotation.core.accounts import limits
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
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        if found := super().authenticate(request):
            limits.enforce(found[1], request)
        return found

    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        """The token has only its id and its limits."""
        now = timezone.now()
        for user in _token_owner(digest_of(key), now, now - _LAST_USE_PRECISION):
            if user.has_expired:
                raise exceptions.AuthenticationFailed(_("The token has expired."))
            if not user.is_use_noted:
                Token.objects.filter(pk=user.token_id).update(last_used_at=now)
            return user, Token(
                pk=user.token_id,
                read_only=user.read_only,
                project_id=user.token_project_id,
                expires_at=user.expires_at,
            )
        raise exceptions.AuthenticationFailed(_("The token is not valid, or was revoked."))


@cached_query
def _token_owner(digest: Param, now: Param, since: Param) -> QuerySet[Any]:
    return User.objects.filter(tokens__digest=digest, is_active=True).annotate(
        token_id=F("tokens"),
        token_project_id=F("tokens__project"),
        read_only=F("tokens__read_only"),
        expires_at=F("tokens__expires_at"),
        has_expired=Q(tokens__expires_at__lte=now),
        is_use_noted=Q(tokens__last_used_at__gte=since),
    )


class IsSiteAdmin(permissions.BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        return request.user.is_superuser
