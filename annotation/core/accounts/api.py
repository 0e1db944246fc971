from typing import Any, cast

from django.conf import settings
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import exceptions, generics, mixins, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from annotation.base import audit
from annotation.base.summaries import summaries
from annotation.base.validation import validated
from annotation.core.accounts import serializers, services
from annotation.core.accounts.authentication import IsSiteAdmin
from annotation.core.accounts.models import Token


@summaries(get="Read your account", patch="Change your account")
class Me(generics.RetrieveUpdateAPIView):
    """Your own account."""

    serializer_class = serializers.MeSerializer
    http_method_names = ["get", "patch", "head", "options"]

    def get_object(self) -> Any:
        return self.request.user


@extend_schema(responses={204: None})
class ChangePassword(generics.GenericAPIView):
    """Change your password. Your other sessions are signed out; tokens stay unless revoked."""

    serializer_class = serializers.PasswordChangeSerializer

    def post(self, request: Request) -> Response:
        user = cast(User, request.user)
        given = validated(self.get_serializer(data=request.data))
        user.set_password(given["new_password"])
        audit.save(user, ["password"])
        if given["revoke_tokens"]:
            services.revoke_tokens(user)
        if request.auth is None:
            update_session_auth_hash(request, user)
        return Response(status=204)


@extend_schema(responses={204: None})
class ResetPassword(generics.GenericAPIView):
    """Have a link for choosing a password sent by e-mail, where the site sends mail."""

    serializer_class = serializers.PasswordResetSerializer
    authentication_classes = permission_classes = ()

    def post(self, request: Request) -> Response:
        if not settings.MAIL_ENABLED:
            raise exceptions.NotFound(
                _("This site sends no e-mail. Ask a site admin for a link to choose a password.")
            )
        services.mail_password_link(validated(self.get_serializer(data=request.data))["email"])
        return Response(status=204)


@summaries(list="List your tokens", destroy="Revoke a token")
class Tokens(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet):
    """Your API tokens. Deleting one revokes it."""

    serializer_class = serializers.TokenSerializer
    queryset = Token.objects.none()

    def get_queryset(self) -> QuerySet[Token]:
        return cast(User, self.request.user).tokens.all()

    def perform_destroy(self, instance: Token) -> None:
        services.revoke_token(instance)

    @extend_schema(responses={201: serializers.NewTokenSerializer})
    def create(self, request: Request) -> Response:
        """Make a token. Its secret is in this answer alone."""
        fields = validated(self.get_serializer(data=request.data))
        token, secret = services.create_token(cast(User, request.user), **fields)
        return Response({**self.get_serializer(token).data, "token": secret}, status=201)


@extend_schema_view(list=extend_schema(parameters=[OpenApiParameter("search")]))
@summaries(
    list="List the users",
    create="Add a user",
    retrieve="Read a user",
    partial_update="Change or deactivate a user",
)
class Users(viewsets.ModelViewSet):
    """For site admins. Users are deactivated, never deleted, so that their work keeps its name."""

    serializer_class = serializers.UserSerializer
    permission_classes = [IsSiteAdmin]
    http_method_names = ["get", "post", "patch", "head", "options"]

    def get_queryset(self) -> QuerySet[User]:
        return services.find_users(self.request.query_params.get("search", ""))

    @extend_schema(request=None, responses=serializers.PasswordLinkSerializer)
    @action(detail=True, methods=["post"], url_path="password-link")
    def password_link(self, request: Request, pk: str) -> Response:
        """Make a one-time link with which this user chooses a password."""
        return Response({"url": services.password_link(request, self.get_object())})
