"""A dataset's file: a zip of train.jsonl, validation.jsonl and test.jsonl."""

import json
import tempfile
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from hashlib import sha256
from itertools import islice
from typing import IO, Any

from django.core.files.storage import default_storage
from django.utils.translation import gettext as _

from annotation.base.files.services import stored
from annotation.base.jobs.attempts import storable
from refmine.errors import RefmineError
from refmine.formats import jsonl
from refmine.metrics.tally import UNSTATED
from refmine.records.work_keys import work_of
from refmine.reference import Reference, Span
from refmine.styles import guess_style
from training.apps.datasets.models import Dataset
from training.corpus.splits import Split, split

MAX_REFERENCES = 500_000
_MOST_NAMED = 100


class Contents:
    """References on their way into a dataset. Of two with one text, the later counts."""

    def __init__(self, references: Iterable[Reference], *, all_for_testing: bool = False) -> None:
        self._all_for_testing = all_for_testing
        by_text: dict[str, Reference] = {}
        for reference in references:
            earlier = by_text.get(reference.text, reference)
            by_text[reference.text] = _bare(reference, work_of(earlier))
            if len(by_text) > MAX_REFERENCES:
                message = _("A dataset may hold at most %(limit)s references.")
                raise RefmineError(message % {"limit": MAX_REFERENCES})
        if not by_text:
            raise RefmineError(_("There are no labelled references to make a dataset from."))
        # Sorted, so that the digest depends on the content and not on its order.
        self._references = [by_text[text] for text in sorted(by_text)]

    def guess_styles(self) -> bool:
        """False if any states its own. Each is guessed alone, since a corpus may mix styles."""
        if any(each.style for each in self._references):
            return False
        for position, reference in enumerate(self._references):
            if guess := guess_style([reference.text]):
                self._references[position] = replace(reference, style=guess.family)
        return True

    @contextmanager
    def saved(self) -> Iterator[dict[str, Any]]:
        """The fields of a ready dataset. Its file is kept only if the block succeeds."""
        with tempfile.TemporaryFile() as stream:
            fields = self._write(stream)
            with stored(stream, "datasets", ".zip") as name:
                yield fields | {"file": name, "makeup": self._makeup()}

    def _write(self, stream: IO[bytes]) -> dict[str, Any]:
        sides, digest = split(self._references), sha256()
        if self._all_for_testing:
            sides = {Split.TRAIN: [], Split.VALIDATION: [], Split.TEST: self._references}
            # Or it could be taken for a snapshot that has the same lines on other sides.
            digest.update(Split.TEST.encode())
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for side, references in sides.items():
                with archive.open(f"{side}.jsonl", "w", force_zip64=True) as member:
                    for line in jsonl.write(references):
                        member.write(line)
                        digest.update(line)
        counts = {f"{side}_count": len(references) for side, references in sides.items()}
        return {"digest": digest.hexdigest(), **counts}

    def _makeup(self) -> dict[str, dict[str, int]]:
        every = self._references
        counts = {
            "languages": Counter(each.language or UNSTATED for each in every),
            "styles": Counter(each.style or UNSTATED for each in every),
            "labels": Counter(str(x) for each in every for x in {s.label for s in each.spans}),
        }
        return {
            facet: {storable(name[:200]): n for name, n in counter.most_common(_MOST_NAMED)}
            for facet, counter in counts.items()
        }


def read_references(dataset: Dataset, side: Split, limit: int | None = None) -> list[Reference]:
    """Always in the same order."""
    try:
        with (
            default_storage.open(str(dataset.file.name)) as stream,
            zipfile.ZipFile(stream) as archive,
            archive.open(f"{side}.jsonl") as lines,
        ):
            return [jsonl.from_dict(json.loads(line)) for line in islice(lines, limit)]
    except (OSError, zipfile.BadZipFile, zlib.error) as error:
        raise unreadable(dataset) from error


def unreadable(dataset: Dataset) -> RefmineError:
    message = _("The file of the dataset “%(name)s” is missing or damaged.")
    return RefmineError(message % {"name": dataset.name})


def _bare(reference: Reference, work: str) -> Reference:
    """Only what is taught or scored: no model's confidence, and no carried columns."""
    kind = (reference.csl or {}).get("type")
    return Reference(
        reference.text,
        tuple(Span(*span[:3]) for span in reference.spans),
        language=reference.language,
        csl={"type": kind} if isinstance(kind, str) else None,
        style=reference.style,
        work=work,
        unknown=reference.unknown,
    )
