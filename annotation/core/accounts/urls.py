from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path
from rest_framework.routers import SimpleRouter

from annotation.core.accounts import api
from annotation.core.accounts.views import access, oidc, own, users

app_name = "accounts"

urlpatterns = [
    path("setup/<slug:secret>", access.setup, name="setup"),
    path("login", access.SignIn.as_view(), name="sign-in"),
    path("logout", login_not_required(LogoutView.as_view()), name="sign-out"),
    path("oidc/start", oidc.start, name="oidc-start"),
    path("oidc/connect", oidc.connect, name="oidc-connect"),
    path("oidc/callback", oidc.callback, name="oidc-callback"),
    path("language", access.set_language, name="language"),
    path("password/forgot", access.forgot_password, name="forgot-password"),
    path("password/<uidb64>/<token>", access.ChoosePassword.as_view(), name="choose-password"),
    path("account", own.profile, name="profile"),
    path("account/password", own.ChangePassword.as_view(), name="password"),
    path("account/tokens", own.tokens, name="tokens"),
    path("account/tokens/<int:pk>/revoke", own.revoke_token, name="revoke-token"),
    path("users", users.user_list, name="users"),
    path("users/new", users.new_user, name="new-user"),
    path("users/<int:pk>", users.edit_user, name="user"),
    path("users/<int:pk>/password-link", users.password_link, name="password-link"),
]

_router = SimpleRouter(trailing_slash=False)
_router.register("tokens", api.Tokens, "token")
_router.register("users", api.Users, "user")

api_routes = [
    path("me", api.Me.as_view(), name="me"),
    path("me/password", api.ChangePassword.as_view(), name="password"),
    path("password-reset", api.ResetPassword.as_view(), name="password-reset"),
    *_router.urls,
]
