"""The shipped model's place in the registry. Its files stay where refmine is installed."""

from functools import cache, partial
from pathlib import Path
from typing import Any

from django.db import transaction

from refmine.segmenters import SHIPPED_MODEL
from training.apps.registry.facts import folder_facts
from training.apps.registry.models import Promotion, Status, Version
from training.apps.registry.signals import version_added


def shipped_version() -> Version:
    """This release's, which is registered when it is first asked for."""
    facts = _facts(SHIPPED_MODEL)
    shipped = Version.objects.filter(is_shipped=True)
    if version := shipped.filter(checksum=facts["checksum"], is_available=True).first():
        return version
    with transaction.atomic():
        version, is_new = Version.objects.get_or_create(
            is_shipped=True, checksum=facts["checksum"], defaults=facts
        )
        shipped.exclude(pk=version.pk).update(is_available=False, status=Status.ARCHIVED)
        version.is_available = True
        version.status = Status.PRODUCTION if _is_in_use() else Status.CANDIDATE
        version.save(update_fields=["is_available", "status"])
        if is_new:
            send = partial(
                version_added.send_robust, Version, version=version, datasets=[], user=None
            )
            transaction.on_commit(send)
    return version


def _is_in_use() -> bool:
    """Whoever chose the shipped model gets each release's."""
    chosen = Promotion.objects.in_force()
    site_has_its_own = chosen.filter(project=None, version__is_shipped=False).exists()
    return not site_has_its_own or chosen.filter(version__is_shipped=True).exists()


@cache
def _facts(folder: Path) -> dict[str, Any]:
    return folder_facts(folder)
