"""The models that come with refmine, in the registry. Their files stay where it is installed."""

from functools import cache, partial
from pathlib import Path
from typing import Any

from django.db import transaction

from refmine.segmenters import BUNDLED_MODELS, SHIPPED_MODEL
from training.apps.registry.facts import folder_facts, stated_facts
from training.apps.registry.models import Promotion, Status, Version
from training.apps.registry.signals import version_added
from training.neural.plans import THESIS_ARCHITECTURES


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


def bundled_versions() -> list[Version]:
    """This release's seven, which are registered when first asked for, without being loaded."""
    facts = _bundled_facts()
    bundled = Version.objects.filter(is_bundled=True)
    current = bundled.filter(checksum__in=facts).order_by("pk")
    if len(found := list(current.filter(is_available=True))) == len(facts):
        return found
    shipped_version()  # It comes first.
    with transaction.atomic():
        for checksum, fields in facts.items():
            Version.objects.get_or_create(is_bundled=True, checksum=checksum, defaults=fields)
        bundled.exclude(checksum__in=facts).update(is_available=False, status=Status.ARCHIVED)
        current.update(is_available=True)
    return list(current)


def installed_versions() -> list[Version]:
    return [shipped_version(), *bundled_versions()]


def as_installed(version: Version) -> Version:
    """Whoever chose a model that comes with refmine gets each release's in its place."""
    if version.is_shipped:
        return shipped_version()
    if version.is_bundled and version.checksum not in _bundled_facts():
        return next(
            each for each in bundled_versions() if each.architecture == version.architecture
        )
    return version


def installed_folder(version: Version) -> Path:
    return SHIPPED_MODEL if version.is_shipped else BUNDLED_MODELS / version.architecture


def _is_in_use() -> bool:
    """Whoever chose the shipped model gets each release's."""
    chosen = Promotion.objects.in_force()
    site_has_its_own = chosen.filter(project=None, version__is_shipped=False).exists()
    return not site_has_its_own or chosen.filter(version__is_shipped=True).exists()


@cache
def _facts(folder: Path) -> dict[str, Any]:
    return folder_facts(folder)


@cache
def _bundled_facts() -> dict[str, dict[str, Any]]:
    """By checksum."""
    every = (stated_facts(BUNDLED_MODELS / name) for name in THESIS_ARCHITECTURES)
    return {facts["checksum"]: facts for facts in every}
