import uuid
from dataclasses import asdict
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.models import Job
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry
from refmine import journals
from refmine.journals.catalogues import MAX_ID_LENGTH, merged


class Catalogue(models.Model):
    name = models.CharField(_("Name"), max_length=100, unique=True)
    #: Changes with its journals, so that no process goes on using an old index.
    revision = models.UUIDField(default=uuid.uuid4, editable=False)
    size = models.PositiveIntegerField(default=0, editable=False)
    #: The file that its latest job has yet to read.
    upload = models.FileField(upload_to="catalogues", blank=True, editable=False)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+", editable=False)
    updated_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Journal(models.Model):
    """An entry of a catalogue. No import deletes one, for people's decisions point to it."""

    catalogue = models.ForeignKey(Catalogue, models.CASCADE, related_name="journals")
    #: Its id in the catalogue: Latindex's folio.
    key = models.CharField(max_length=MAX_ID_LENGTH)
    #: The library's `Journal` as the catalogue has it, and what enrichment has added.
    listed = models.JSONField()
    added = models.JSONField(null=True)
    #: Missing from a file that was said to be the whole catalogue.
    is_withdrawn = models.BooleanField(default=False)
    #: The key of the edition that stands for it, and whether that is in the Catálogo 2.0.
    family = models.CharField(max_length=MAX_ID_LENGTH)
    is_vetted = models.BooleanField(default=False)
    #: What search looks in.
    words = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["catalogue", "key"], name="one_journal_a_key")
        ]

    def __str__(self) -> str:
        return self.record.title

    @property
    def record(self) -> journals.Journal:
        return (
            merged(loaded(self.listed), loaded(self.added)) if self.added else loaded(self.listed)
        )


def stored(journal: journals.Journal) -> dict[str, Any]:
    fields = asdict(journal).items()
    return {
        name: list(value) if isinstance(value, tuple) else value for name, value in fields if value
    }


def loaded(fields: dict[str, Any]) -> journals.Journal:
    lists = {name: tuple(fields.get(name, ())) for name in ("titles", "other_issns")}
    return journals.Journal(**{"id": "", **fields, **lists})


def validate_service_address(address: str) -> None:
    """Django's own check would refuse `http://searxng:8080`, a container's usual address."""
    from refmine.net.errors import WebError
    from refmine.net.fetching import target_of

    try:
        target_of(address)
    except WebError:
        raise ValidationError(_("Enter an http or https address, with no password.")) from None


class WebSettings(models.Model):
    """The site's one row of settings for web search. Until an admin saves it, that is off."""

    searxng_url = models.CharField(
        _("Address of a SearXNG instance"),
        max_length=300,
        blank=True,
        validators=[validate_service_address],
        help_text=_("Your own, with JSON among its formats. Blank turns it off."),
    )
    crossref_email = models.EmailField(
        _("Contact address for Crossref"),
        blank=True,
        help_text=_("It is sent with each request. Blank turns Crossref off."),
    )

    def __str__(self) -> str:
        return "on" if self.is_on else "off"

    @classmethod
    def current(cls) -> "WebSettings":
        return cls.objects.filter(pk=1).first() or cls(pk=1)

    @property
    def is_on(self) -> bool:
        return bool(self.searxng_url or self.crossref_email)


class Linking(models.Model):
    """The catalogue that a project was last linked to. Its links to others are kept, unseen."""

    project = models.OneToOneField(
        Project, models.CASCADE, primary_key=True, related_name="linking"
    )
    catalogue = models.ForeignKey(Catalogue, models.CASCADE, related_name="+")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return f"{self.project} to {self.catalogue}"


class Link(models.Model):
    """Whether a reference appeared in a journal of a catalogue, and why we think so."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="journal_links", db_index=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="+", db_index=False)
    catalogue = models.ForeignKey(Catalogue, models.CASCADE, related_name="+")

    #: What the reference said, and what the job made of it. Each run writes them again.
    cited = models.JSONField()
    year = models.PositiveSmallIntegerField(null=True)
    found = models.JSONField()
    #: A digest of the name and candidates. One decision can settle all links that share it.
    question = models.CharField(max_length=32)

    #: The outcome in force: the job's finding, or a person's decision on the same name.
    outcome = models.CharField(max_length=20)
    journal = models.ForeignKey(Journal, models.CASCADE, null=True, related_name="+")
    confirmation = models.CharField(max_length=12, blank=True)
    is_doubtful = models.BooleanField()
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    decided_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["entry", "catalogue"], name="one_link_each")]
        indexes = [
            models.Index(fields=["project", "catalogue", "entry"], name="link_list"),
            models.Index(
                fields=["project", "catalogue", "question"],
                condition=Q(is_doubtful=True),
                name="link_queue",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.entry_id}: {self.outcome}"
