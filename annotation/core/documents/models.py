import uuid

from django.conf import settings
from django.db import models

from annotation.base.jobs.models import Job
from annotation.core.projects.models import Project
from frontend.styles import style_name
from refmine.doubts import Doubt
from refmine.reference import CslItem

MAX_NAME_LENGTH = 255
MAX_TITLE_LENGTH = 1_000
MAX_WARNINGS = 200


def upload_path(document: "Document", filename: str) -> str:
    # Nothing that a user typed becomes part of a path.
    return f"projects/{document.project_id}/{uuid.uuid4().hex}"


class Document(models.Model):
    """A file, a pasted text, or any other list of references added at one time."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="documents")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    file = models.FileField(upload_to=upload_path, blank=True)
    #: A client's own name for it, and a digest of what they sent under that name.
    external_id = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    checksum = models.CharField(max_length=64, blank=True)
    #: Given by whoever added it, for references that bring none of their own.
    language = models.CharField(max_length=12, blank=True)
    style = models.CharField(max_length=50, blank=True)
    #: Where the style is only a guess: how sure the guesser was.
    style_confidence = models.FloatField(null=True)
    #: Whoever added it vouches for the labels in it, so those references arrive approved.
    labels_approved = models.BooleanField(default=False)
    #: How many references were read from it; None until it has been read to its end.
    size = models.PositiveIntegerField(null=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="documents")
    #: Hidden while a job removes its references.
    is_deleted = models.BooleanField(default=False)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    #: The citing work itself. Its authors are CSL names.
    title = models.CharField(max_length=MAX_TITLE_LENGTH, blank=True)
    authors = models.JSONField(default=list, blank=True)
    year = models.PositiveSmallIntegerField(null=True, blank=True)
    doi = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)

    #: A revised file, while a job reads it.
    revised_file = models.FileField(upload_to=upload_path, blank=True)
    #: How its source is cut into parts: see parts.py. Empty until the file has been read for that.
    layout = models.JSONField(default=dict)
    #: Whether its entries' `faults` hold the findings that depend on the whole list.
    is_examined = models.BooleanField(default=False)
    #: The finder's doubts, as dictionaries.
    warnings = models.JSONField(default=list)
    #: Whether no entry has been added, moved or removed, so that places give positions.
    is_as_imported = models.BooleanField(default=True)
    #: When someone said that the list is whole.
    checked_at = models.DateTimeField(null=True)
    checked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "external_id"],
                condition=~models.Q(external_id="") & models.Q(is_deleted=False),
                name="external_id_once",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_checked(self) -> bool:
        return self.checked_at is not None

    @property
    def csl(self) -> CslItem:
        """What is known of the citing work."""
        issued = self.year and {"date-parts": [[self.year]]}
        item = {"title": self.title, "author": self.authors, "issued": issued, "DOI": self.doi}
        return {variable: value for variable, value in item.items() if value}

    @property
    def doubts(self) -> list[Doubt]:
        return [Doubt(**stored) for stored in self.warnings]

    @property
    def style_name(self) -> str:
        return style_name(self.style)

    @property
    def style_percent(self) -> int:
        # 100% would promise what no guess can.
        return min(99, int(100 * (self.style_confidence or 0)))


class Part(models.Model):
    """A page of a document's source, or a run of its paragraphs."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="parts", db_index=False)
    number = models.PositiveIntegerField()
    lines = models.JSONField()
    #: What may be citations in it, each as the values of a `Mark`.
    marks = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["document", "number"], name="part_once")]

    def __str__(self) -> str:
        return f"{self.document_id}:{self.number}"


class Chunk(models.Model):
    """References that have been read and wait to be segmented.

    A chunk is deleted in the transaction that stores its references, so each is stored once,
    however many workers take a document's chunks and in whatever order.
    """

    document = models.ForeignKey(Document, models.CASCADE, related_name="chunks")
    #: The first reference's index in the document.
    first = models.PositiveIntegerField()
    references = models.JSONField()
    #: Only so that workers do not all segment the same one.
    is_taken = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["document", "first"], name="chunk_once")]

    def __str__(self) -> str:
        return f"{self.document_id}:{self.first}"
