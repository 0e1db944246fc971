from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from annotation.base.files.services import discards_its_files
from annotation.base.jobs.models import Job
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry


class Study(models.Model):
    """A project whose references are grouped, with its latest jobs."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    grouping = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    matching = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    class Meta:
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return str(self.project)


class Work(models.Model):
    """Only an id: its record is merged from its members' whenever it is read."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"work {self.pk}"


class Member(models.Model):
    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="membership")
    work = models.ForeignKey(Work, models.CASCADE, related_name="members")
    #: Of what the reference said when it was grouped. If that changes, it is grouped again.
    digest = models.BigIntegerField()
    #: A person has joined or parted its group, so no job moves it.
    is_decided = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.entry_id} cites {self.work_id}"


@discards_its_files
class Catalogue(models.Model):
    """A file of records. One with no project serves them all, and GROBID's routes."""

    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="+")
    name = models.CharField(max_length=200)
    upload = models.FileField(upload_to="works", blank=True)
    #: None until it has been read to its end.
    size = models.PositiveIntegerField(null=True)
    is_deleted = models.BooleanField(default=False)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Record(models.Model):
    catalogue = models.ForeignKey(Catalogue, models.CASCADE, related_name="+", db_index=False)
    number = models.PositiveIntegerField()
    item = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["catalogue", "number"], name="one_record_a_number")
        ]

    def __str__(self) -> str:
        return str(self.number)


class Key(models.Model):
    """One of a record's keys: see refmine/works/keys.py."""

    catalogue = models.ForeignKey(Catalogue, models.CASCADE, related_name="+", db_index=False)
    value = models.IntegerField()
    number = models.PositiveIntegerField()

    class Meta:
        indexes = [models.Index(fields=["catalogue", "value", "number"], name="record_by_key")]

    def __str__(self) -> str:
        return str(self.value)


class Services(models.Model):
    """The site's one row of settings. Until an admin saves it, no service is asked."""

    crossref_email = models.EmailField(
        _("Contact address for Crossref"),
        blank=True,
        help_text=_("It is sent with each request. Blank turns Crossref off."),
    )
    openalex_key = models.CharField(
        _("API key for OpenAlex"),
        max_length=200,
        blank=True,
        help_text=_("Each search spends from its daily allowance. Blank turns OpenAlex off."),
    )

    class Meta:
        verbose_name_plural = "services"

    def __str__(self) -> str:
        return ", ".join(self.names) or "off"

    @classmethod
    def current(cls) -> "Services":
        return cls.objects.filter(pk=1).first() or cls(pk=1)

    @property
    def names(self) -> list[str]:
        settings = {"Crossref": self.crossref_email, "OpenAlex": self.openalex_key}
        return [name for name, setting in settings.items() if setting]


class State(models.TextChoices):
    DOUBTFUL = "doubtful", pgettext_lazy("match", "Doubtful")
    ACCEPTED = "accepted", pgettext_lazy("match", "Accepted")
    REJECTED = "rejected", pgettext_lazy("match", "Rejected")


class Match(models.Model):
    """A reference with no candidate has none."""

    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="match")
    project = models.ForeignKey(Project, models.CASCADE, related_name="+", db_index=False)
    #: The reference when it was matched, or decided on.
    text = models.TextField()
    #: Each with its `item`, `confidence` and `source`, the likeliest first.
    candidates = models.JSONField()
    state = models.CharField(max_length=10, choices=State)
    #: The position of the accepted candidate.
    chosen = models.PositiveSmallIntegerField(default=0)
    #: Whether the accepted record says something else than the reference.
    disagrees = models.BooleanField(default=False)
    is_decided = models.BooleanField(default=False)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        verbose_name_plural = "matches"
        indexes = [models.Index(fields=["project", "state", "entry"], name="match_list")]

    def __str__(self) -> str:
        return f"{self.entry_id}: {self.state}"
