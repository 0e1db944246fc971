"""OCR inside a request, where someone is waiting and a web process is held."""

from django.utils.translation import gettext as _

from refmine.errors import RefmineError

MAX_PAGES_IN_A_REQUEST = 10


def few_scanned_pages(done: int, planned: int) -> None:
    """A `progress` for `read_references` that stops a long scan before it is read."""
    if planned > MAX_PAGES_IN_A_REQUEST:
        message = _("Up to %(limit)s scanned pages are read here. Add a longer scan to a project.")
        raise RefmineError(message % {"limit": MAX_PAGES_IN_A_REQUEST})
