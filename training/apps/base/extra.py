"""Whether the train extra is there, found out without importing it."""

from functools import cache
from importlib.util import find_spec

from django.conf import settings
from django.utils.translation import gettext as _

from refmine.errors import RefmineError

#: Run in the source folder, since refmine is not on PyPI.
INSTALL_COMMAND = "pip install torch==2.13.0 && pip install '.[train]'"


@cache
def has_extra() -> bool:
    return all(find_spec(name) for name in ("torch", "flair", "onnx"))


def can_train() -> bool:
    """With a broker of its own, a site may have the extra on its workers alone."""
    return has_extra() or bool(settings.BROKER_URL)


def require_extra(*, here: bool = False) -> None:
    if not (has_extra() if here else can_train()):
        message = _("This needs the train extra. In refmine’s source folder, run: %(command)s")
        raise RefmineError(message % {"command": INSTALL_COMMAND})
