import hashlib

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


def digest_of(secret: str) -> str:
    # The secrets are long and random, so a fast unsalted hash is enough.
    return hashlib.sha256(secret.encode()).hexdigest()


class Profile(models.Model):
    """A user's preferences. It exists only once they have chosen something."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="profile")
    #: Blank follows the browser.
    language = models.CharField(max_length=10, blank=True)

    def __str__(self) -> str:
        return str(self.user)


class Token(models.Model):
    """An API token. Its secret is shown once and never stored."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    name = models.CharField(_("Name"), max_length=100)
    #: The secret's first characters, by which its owner recognises it.
    prefix = models.CharField(max_length=12, editable=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_at = models.DateTimeField(null=True, editable=False)

    read_only = models.BooleanField(
        _("Read only"), default=False, help_text=_("It can read and parse, but change nothing.")
    )
    #: The only one that it reaches, if any.
    project = models.ForeignKey(
        "projects.Project", models.CASCADE, null=True, blank=True, related_name="+"
    )
    expires_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class SetupLink(models.Model):
    """The one-time link that creates the first site admin."""

    digest = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return "setup link"


class Identity(models.Model):
    """Who a user is to an OpenID Connect provider. Nothing else ties the two together."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="identities")
    issuer = models.CharField(max_length=255)
    subject = models.CharField(max_length=255)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["issuer", "subject"], name="identity_has_one_user"),
            models.UniqueConstraint(fields=["issuer", "user"], name="user_has_one_identity"),
        ]

    def __str__(self) -> str:
        return f"{self.user} at {self.issuer}"


class Counter(models.Model):
    """How often something has happened in a period, shared by every web process."""

    digest = models.CharField(max_length=64, primary_key=True)
    total = models.IntegerField(default=0)
    ends_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return str(self.total)
