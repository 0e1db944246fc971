"""The work of grouping a project's references. Only new and changed ones are placed."""

from collections.abc import Iterable
from hashlib import blake2b

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.batches import BATCH_SIZE, batch
from annotation.core.references.models import Entry
from annotation.core.references.records import record_of
from annotation.features.works.models import Member, Work
from annotation.features.works.selectors import citing, in_batches
from refmine.works.grouping import group_profiles
from refmine.works.profiles import Profile, profile_of


def group_project(attempt: JobAttempt, project_id: int) -> dict[str, int]:
    entries = citing(project_id).select_related("membership")
    ids: list[int] = []
    profiles: list[Profile] = []
    settled: dict[int, int] = {}
    former: dict[int, int] = {}
    total = entries.count()
    for some in in_batches(entries):
        for entry in some:
            each = profile_of(record_of(entry), entry.text)
            if member := getattr(entry, "membership", None):
                stays = member.is_decided or member.digest == _digest(each)
                (settled if stays else former)[len(ids)] = member.work_id
            ids.append(entry.pk)
            profiles.append(each)
        attempt.progress(len(ids), max(total, len(ids)))
    numbers = group_profiles(profiles, settled)
    works = {numbers[at]: work for at, work in settled.items()}
    # A work whose references have all been corrected keeps its address.
    taken = set(works.values())
    for at, work in former.items():
        if work not in taken and numbers[at] not in works:
            works[numbers[at]] = work
            taken.add(work)
    waiting = [at for at in range(len(ids)) if at not in settled]
    for start in range(0, len(waiting), BATCH_SIZE):
        places = waiting[start : start + BATCH_SIZE]
        new = sorted({numbers[at] for at in places} - works.keys())
        with batch(attempt):
            made = Work.objects.bulk_create(Work(project_id=project_id) for _ in new)
            works.update(zip(new, (work.pk for work in made), strict=True))
            _store(
                Member(entry_id=ids[at], work_id=works[numbers[at]], digest=_digest(profiles[at]))
                for at in places
            )
    return {"references": len(ids), "placed": len(waiting), "works": len(works)}


def _digest(profile: Profile) -> int:
    return int.from_bytes(blake2b(repr(profile).encode(), digest_size=7).digest())


def _store(members: Iterable[Member]) -> None:
    """Both locks keep an entry from being deleted, or its group decided, before the commit."""
    by_entry = {member.entry_id: member for member in members}
    alive = Entry.objects.filter(pk__in=by_entry).select_for_update().values_list("pk", flat=True)
    wanted = set(alive.order_by("place"))
    earlier = Member.objects.filter(pk__in=by_entry).select_for_update()
    wanted -= {member.pk for member in earlier if member.is_decided}
    Member.objects.bulk_create(
        [by_entry[pk] for pk in wanted],
        update_conflicts=True,
        update_fields=["work", "digest"],
        unique_fields=["entry"],
    )
