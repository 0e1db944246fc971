"""What versions have learnt from, as far as the registry knows."""

from collections.abc import Iterable, Iterator
from itertools import chain

from refmine.records.work_keys import without_titles_in
from refmine.reference import Reference
from training.apps.datasets.contents import read_references
from training.apps.datasets.models import Dataset
from training.apps.registry.models import Version
from training.corpus.splits import Split


def unseen_by(versions: Iterable[Version], references: Iterable[Reference]) -> Iterator[Reference]:
    """Those whose work trained or validated none of the versions, nor any that they came from."""
    datasets = Dataset.objects.filter(versions__in=_with_ancestors(versions)).distinct()
    learnt = chain.from_iterable(
        read_references(dataset, side)
        for dataset in datasets
        for side in (Split.TRAIN, Split.VALIDATION)
    )
    return without_titles_in(references, learnt)


def _with_ancestors(versions: Iterable[Version]) -> set[int]:
    found: set[int] = set()
    newest = {version.pk for version in versions}
    while newest:
        found |= newest
        parents = Version.objects.filter(children__in=newest).values_list("pk", flat=True)
        newest = set(parents) - found
    return found
