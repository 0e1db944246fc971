from django.conf import settings
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

MAX_GUIDELINES_LENGTH = 50_000
PROJECT_SCOPE = "project:"


class Role(models.TextChoices):
    """Each role may do all that the one before it may."""

    ANNOTATOR = "annotator", _("Annotator")
    REVIEWER = "reviewer", _("Reviewer")
    MANAGER = "manager", _("Manager")

    def includes(self, other: "Role") -> bool:
        return _RANKS[self] >= _RANKS[other]


_RANKS = {role: rank for rank, role in enumerate(Role)}


class QueueOrder(models.TextChoices):
    UNCERTAIN = "uncertain", pgettext_lazy("queue", "Least certain first")
    DOCUMENT = "document", pgettext_lazy("queue", "In document order")


class Project(models.Model):
    name = models.CharField(_("Name"), max_length=100)
    guidelines = models.TextField(
        _("Guidelines"),
        blank=True,
        max_length=MAX_GUIDELINES_LENGTH,
        help_text=_("What your team should know. Annotators can read it while they work."),
    )
    queue_order = models.CharField(
        _("Order of the queue"), max_length=10, choices=QueueOrder, default=QueueOrder.UNCERTAIN
    )
    double_share = models.PositiveSmallIntegerField(
        _("Share annotated twice (%)"),
        default=0,
        validators=[MaxValueValidator(100)],
        help_text=_("These references go to two people, who cannot see each other’s work."),
    )
    needs_review = models.BooleanField(
        _("A reviewer approves each reference"),
        default=True,
        help_text=_("Turn this off if you work alone: what you accept is then approved."),
    )
    is_demo = models.BooleanField(default=False, editable=False)
    #: Hidden from everyone while a job removes its references.
    is_deleted = models.BooleanField(default=False, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @property
    def scope(self) -> str:
        """What the project's jobs are enqueued with."""
        return f"{PROJECT_SCOPE}{self.pk}"


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(_("Role"), max_length=10, choices=Role, default=Role.ANNOTATOR)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_each")]

    def __str__(self) -> str:
        return f"{self.user} in {self.project}"


class Invitation(models.Model):
    """A link that makes whoever follows it a member. Its secret is shown once and never stored."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    role = models.CharField(_("Role"), max_length=10, choices=Role, default=Role.ANNOTATOR)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    uses_left = models.PositiveSmallIntegerField(default=1)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(editable=False)
    #: Who is known to have the link.
    followed_by = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+", editable=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"invitation to {self.project}"
