from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import pgettext_lazy

from annotation.core.documents.models import Document
from annotation.core.projects.models import Project


class Status(models.TextChoices):
    PENDING = "pending", pgettext_lazy("reference", "To do")
    RETURNED = "returned", pgettext_lazy("reference", "Sent back")
    ANNOTATED = "annotated", pgettext_lazy("reference", "Annotated")
    FLAGGED = "flagged", pgettext_lazy("reference", "Flagged")
    DISPUTED = "disputed", pgettext_lazy("reference", "Disagreement")
    #: The only gold.
    APPROVED = "approved", pgettext_lazy("reference", "Approved")
    MACHINE = "machine", pgettext_lazy("reference", "Accepted by machine")
    DISCARDED = "discarded", pgettext_lazy("reference", "Not a reference")


TO_ANNOTATE = (Status.PENDING, Status.RETURNED)
#: In the order in which reviewers get them.
TO_REVIEW = (Status.DISPUTED, Status.FLAGGED, Status.ANNOTATED)
#: In nobody's queue.
SETTLED = (Status.APPROVED, Status.MACHINE, Status.DISCARDED)


class Labelling(models.Model):
    """One reading of a reference's text."""

    #: Each is [label, start, end, confidence].
    spans = models.JSONField(default=list)
    #: The CSL variables that a person has corrected, if any: see corrections.py.
    corrections = models.JSONField(null=True)
    not_a_reference = models.BooleanField(default=False)

    class Meta:
        abstract = True


class Entry(Labelling):
    """A reference of a project, with the labels that were last handed in.

    While two people annotate it blind, their labels are in their own `Annotation`s and these
    remain the model's, so nothing that reads an entry can give one's work away to the other.
    """

    project = models.ForeignKey(Project, models.CASCADE, related_name="entries", db_index=False)
    document = models.ForeignKey(Document, models.CASCADE, related_name="entries", db_index=False)
    #: Sorts by document and by order within it: see places.py.
    place = models.BigIntegerField(unique=True)
    text = models.TextField()
    #: The parts of a `Work` that someone has changed and not handed in. Only the editor reads it.
    draft = models.JSONField(null=True)
    #: Made from the text: what duplicates share.
    digest = models.BigIntegerField()
    #: The CSL item. Read it with `records.record_of`, for it is old until a job has rebuilt it.
    record = models.JSONField(null=True)
    record_version = models.IntegerField(null=True)
    #: Made with the record: its type, its DOI in lower case, and what search looks in.
    item_type = models.CharField(max_length=30, null=True)  # noqa: DJ001
    doi = models.CharField(max_length=300, null=True)  # noqa: DJ001
    words = models.TextField()
    #: The "DOI" and "ISSN" of the record that it was matched to. Its own record takes that DOI.
    matched = models.JSONField(null=True)
    language = models.CharField(max_length=12, blank=True)
    style = models.CharField(max_length=50, blank=True)
    #: Carried for the library's `Reference`.
    work = models.TextField(blank=True)
    unknown = models.JSONField(default=list)
    #: [name, value] pairs, for PostgreSQL would not keep an object's order.
    columns = models.JSONField(default=list)
    #: Where it is printed: see sources.py.
    source = models.JSONField(null=True)
    #: The place of the entry to which it only points back. order.py keeps it.
    refers_to = models.BigIntegerField(null=True)
    #: One bit for each kind of finding that the checks have for it.
    faults = models.SmallIntegerField(null=True)

    #: The spans it came with: the model's or, where `model_name` is blank, the file's.
    predicted = models.JSONField(default=list)
    confidence = models.FloatField(null=True)
    model_name = models.CharField(max_length=200, blank=True)
    #: The queue serves the highest first. It starts as 1 - confidence.
    priority = models.FloatField()

    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    version = models.PositiveIntegerField(default=1)
    #: Once a person has saved anything, no job changes it.
    touched = models.BooleanField(default=False)
    #: None until someone takes it, so that a new share applies to all that is left.
    is_double = models.BooleanField(null=True)
    #: Who is to take the next step. It is cleared when they have.
    assignee = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+", db_index=False
    )
    #: Set from a reviewer's first change. Annotators cannot change it after that.
    reviewer = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+", db_index=False
    )
    #: One bit for each label in which people's reading differs from the model's, once checked.
    corrected = models.IntegerField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name_plural = "entries"
        indexes = [
            # The last two let their filters run over the index alone.
            models.Index(fields=["project", "place", "confidence", "digest"], name="entry_list"),
            models.Index(fields=["project", "status", "place"], name="entry_by_status"),
            models.Index(fields=["project", "language", "place"], name="entry_by_language"),
            models.Index(fields=["project", "style", "place"], name="entry_by_style"),
            models.Index(fields=["project", "item_type", "place"], name="entry_by_type"),
            models.Index(
                fields=["project", "doi", "place"],
                condition=Q(doi__isnull=False),
                name="entry_by_doi",
            ),
            models.Index(fields=["project", "digest", "place"], name="entry_by_text"),
            models.Index(
                fields=["project", "status", "model_name"],
                condition=Q(touched=False),
                name="entry_untouched",
            ),
            models.Index(
                fields=["project", "status", "assignee", "-priority", "place"], name="entry_queue"
            ),
            models.Index(
                fields=["document", "status", "assignee", "-priority", "place"],
                name="entry_document_queue",
            ),
            models.Index(
                fields=["project", "assignee", "place"],
                condition=Q(assignee__isnull=False),
                name="entry_assigned",
            ),
            models.Index(
                fields=["project", "corrected"],
                condition=Q(corrected__isnull=False),
                name="entry_corrected",
            ),
            models.Index(
                fields=["refers_to"], condition=Q(refers_to__isnull=False), name="entry_referring"
            ),
            models.Index(
                fields=["project", "place", "faults"],
                condition=Q(faults__gt=0),
                name="entry_faulty",
            ),
        ]

    def __str__(self) -> str:
        return self.text[:80]


class Totals(models.Model):
    """How many entries a project has in each status, kept so that no request counts them."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="totals")
    pending = models.BigIntegerField(default=0)
    returned = models.BigIntegerField(default=0)
    annotated = models.BigIntegerField(default=0)
    flagged = models.BigIntegerField(default=0)
    disputed = models.BigIntegerField(default=0)
    approved = models.BigIntegerField(default=0)
    machine = models.BigIntegerField(default=0)
    discarded = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.done} of {self.total}"

    def count(self, *statuses: Status) -> int:
        return sum(getattr(self, status) for status in statuses)

    @property
    def total(self) -> int:
        return self.count(*Status)

    @property
    def left(self) -> int:
        return self.count(*TO_ANNOTATE)

    @property
    def done(self) -> int:
        return self.total - self.left

    @property
    def to_review(self) -> int:
        return self.count(*TO_REVIEW)


class SearchRow(models.Model):
    """SQLite's full-text index of entries, which triggers keep: see search.py."""

    place = models.BigIntegerField(primary_key=True, db_column="rowid")

    class Meta:
        managed = False
        db_table = "references_search"

    def __str__(self) -> str:
        return str(self.place)
