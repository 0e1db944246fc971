from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.core.documents.models import Document
from annotation.core.references import entries
from annotation.core.references.models import Entry


def remove_document(attempt: JobAttempt, document: Document) -> None:
    """Delete a document's references a batch at a time, then its file and itself."""
    with attempt.transaction():
        # First, so that an import which is still running has nothing more to store.
        document.chunks.all().delete()
    total, done = document.entries.count(), 0
    while ids := list(document.entries.values_list("pk", flat=True)[:BATCH_SIZE]):
        with batch(attempt):
            done += entries.delete(Entry.objects.filter(pk__in=ids))
        attempt.progress(done, total)
    document.file.delete(save=False)
    with attempt.transaction():
        document.delete()
