"""The site's addresses, TLS, and how people sign in. See docs/reference/settings.md."""

from urllib.parse import urlsplit

from refmine.errors import RefmineError
from refmine.site.settings.environment import env, secret, whole_number

# Addresses

PUBLIC_URL = env.str("REFMINE_PUBLIC_URL", "").rstrip("/")
_public = urlsplit(PUBLIC_URL)
if PUBLIC_URL and (_public.scheme not in ("http", "https") or not _public.hostname or _public.path):
    raise RefmineError("REFMINE_PUBLIC_URL must look like https://references.example.org")

ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("REFMINE_ALLOWED_HOSTS", default=[])]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(_public.netloc.removesuffix(f":{_public.port}"))
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
if _public.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_REDIRECT, SECURE_SSL_HOST = True, _public.netloc
    SECURE_HSTS_SECONDS = whole_number("REFMINE_HSTS_SECONDS", 365 * 24 * 3600)
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    LANGUAGE_COOKIE_SECURE = True
PROXY_COUNT = whole_number("REFMINE_PROXY_COUNT", 1 if _public.scheme == "https" else 0)

# People

AUTHENTICATION_BACKENDS = ["annotation.core.accounts.authentication.PasswordBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "accounts:sign-in"
LOGIN_REDIRECT_URL = "home"
CSRF_FAILURE_VIEW = "refmine.site.error_pages.form_expired"
SIGN_IN_ATTEMPTS = whole_number("REFMINE_SIGN_IN_ATTEMPTS", 10)

MAIL_ENABLED = bool(env.str("EMAIL_URL", ""))
if MAIL_ENABLED:
    # A link made from the request's Host header would let a stranger choose where it points.
    if not PUBLIC_URL:
        raise RefmineError("EMAIL_URL needs REFMINE_PUBLIC_URL, the address for links in e-mail")
    globals().update(env.email_url("EMAIL_URL"))
    EMAIL_TIMEOUT = 10
    DEFAULT_FROM_EMAIL = env.str("REFMINE_FROM_EMAIL", f"refmine@{_public.hostname}")

# OpenID Connect

OIDC_ISSUER = env.str("REFMINE_OIDC_ISSUER", "").rstrip("/")
OIDC_CLIENT_ID = env.str("REFMINE_OIDC_CLIENT_ID", "")
OIDC_CLIENT_SECRET = secret("REFMINE_OIDC_CLIENT_SECRET")
OIDC_NAME = env.str("REFMINE_OIDC_NAME", "")
OIDC_CREATE_USERS = env.bool("REFMINE_OIDC_CREATE_USERS", True)
OIDC_EMAIL_DOMAINS = env.str("REFMINE_OIDC_EMAIL_DOMAINS", "").lower().replace(",", " ").split()
if OIDC_ISSUER:
    _issuer = urlsplit(OIDC_ISSUER)
    if _issuer.scheme != "https" and _issuer.hostname not in ("localhost", "127.0.0.1", "::1"):
        raise RefmineError("REFMINE_OIDC_ISSUER must look like https://login.example.org")
    if not (OIDC_CLIENT_ID and OIDC_CLIENT_SECRET):
        raise RefmineError(
            "REFMINE_OIDC_ISSUER needs REFMINE_OIDC_CLIENT_ID and REFMINE_OIDC_CLIENT_SECRET"
        )
