"""The site's periodic chores. Each is safe to run on several machines at once."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore

from annotation.base.jobs.runner import repeating
from annotation.base.jobs.services import resume_what_must_finish
from annotation.base.jobs.worker import sweep_and_show_life
from annotation.base.once.submissions import forget_old_receipts
from annotation.core.references.queue import forget_expired_leases
from annotation.core.references.recording import store_old_records
from annotation.features.batches.services import remove_expired
from annotation.features.webhooks.services import forget_old_deliveries
from refmine.site.backup.pinning import remove_abandoned_pins
from training.apps.evaluations.first_comparison import start_first_comparison

_HOUR = 3600

#: Each with the seconds between its runs.
CHORES: tuple[tuple[Callable[[], object], float], ...] = (
    (sweep_and_show_life, settings.JOB_LEASE_SECONDS / 4),
    (remove_expired, _HOUR),
    (SessionStore.clear_expired, _HOUR),
    (forget_expired_leases, _HOUR),
    (forget_old_receipts, _HOUR),
    (resume_what_must_finish, _HOUR),
    (remove_abandoned_pins, _HOUR),
    (store_old_records, 24 * _HOUR),
    (forget_old_deliveries, _HOUR),
    (start_first_comparison, 24 * _HOUR),
)


@contextmanager
def doing_chores() -> Iterator[None]:
    """Do each chore now, and again at its pace for as long as the block lasts."""
    with ExitStack() as threads:
        for chore, seconds in CHORES:
            threads.enter_context(repeating(chore, seconds, at_once=True))
        yield
